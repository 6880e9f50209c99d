import type { Routine, Span } from '../syntax.js';
import { routinesIn } from '../walk.js';
import { readSwift } from './module.js';

export interface SwiftFunction {
  name: string;
  routine: Routine;
  body: Span;
  /** The statement that returns an empty value of its type. */
  emptyReturn: string;
}

const EMPTY_VALUES: [RegExp, string][] = [
  [/^(Void|\(\))?$/, ''],
  [/[?!]$|^Optional</, 'nil'],
  [/^\[.*:.*\]$|^Dictionary</, '[:]'],
  [/^\[.*\]$|^(Array|Set)</, '[]'],
  [/^String$/, '""'],
  [/^Bool$/, 'false'],
  [/^(U?Int\d*|Double|Float|CGFloat|TimeInterval|Decimal)$/, '0'],
  [/^Data$/, 'Data()'],
];

/** Functions and computed properties whose type has an empty value. */
export function swiftFunctions(text: string, file: string): SwiftFunction[] {
  return routinesIn(readSwift(text, file).body).flatMap((routine) => {
    const { name, bodySpan, returnType = '', modifiers, body } = routine;
    const empty = EMPTY_VALUES.find(([type]) => type.test(returnType))?.[1];
    if (
      !name ||
      name === 'constructor' ||
      !bodySpan ||
      body.length === 0 ||
      empty === undefined ||
      modifiers.includes('closure')
    )
      return [];
    return {
      name,
      routine,
      body: { ...bodySpan, start: text.indexOf('{', bodySpan.start) },
      emptyReturn: `return ${empty}`.trim(),
    };
  });
}

/** Leaves a file behind when it runs, which is the proof that it did. */
const markOf = (path: string): string =>
  `_ = FileManager.default.createFile(atPath: ${JSON.stringify(path)}, contents: nil)`;

/** The file with each function marked; the one that is `emptied` does nothing else. */
export function rewriteSwift(text: string, marks: Map<SwiftFunction, string>, emptied?: SwiftFunction): string {
  let result = text;
  for (const [fn, path] of [...marks].sort(([a], [b]) => b.body.start - a.body.start)) {
    const [only, second] = fn.routine.body;
    const inner = result.slice(fn.body.start + 1);
    // A body of one expression returned it without saying so, and no longer would.
    const implicit =
      only?.kind === 'return' && !second && !text.startsWith('return', only.start)
        ? only.start - fn.body.start - 1
        : undefined;
    const kept = implicit === undefined ? inner : `${inner.slice(0, implicit)}return ${inner.slice(implicit)}`;
    result = `${result.slice(0, fn.body.start + 1)} ${markOf(path)}; ${fn === emptied ? `${fn.emptyReturn} }${text.slice(fn.body.end)}` : kept}`;
  }
  return `import Foundation; ${result}`;
}
