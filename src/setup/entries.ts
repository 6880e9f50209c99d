import { applyEdits, modify, parse, printParseErrorCode, type ParseError } from 'jsonc-parser';
import { appendBlock } from '../project/write.js';
import type { Edit } from '../support/encoding.js';
import { isRecord } from '../support/lists.js';
import { refuse } from '../support/refusal.js';

// The edits that put proofloop into a client's settings, and leave the rest as it is.

export interface Launch {
  command: string;
  args: string[];
}

type Path = (string | number)[];

function parsed(text: string, file: string): unknown {
  const errors: ParseError[] = [];
  const value: unknown = parse(text.trim() ? text : '{}', errors, { allowTrailingComma: true });
  const [error] = errors;
  if (error)
    refuse(
      `${file} is not valid JSON: ${printParseErrorCode(error.error)} on line ${text.slice(0, error.offset).split('\n').length}. Mend it first; nothing was written.`,
    );
  return value;
}

export function valueAt(text: string, file: string, path: string[]): unknown {
  return path.reduce(
    (node: unknown, key, depth) => {
      if (node === undefined) return undefined;
      return isRecord(node)
        ? node[key]
        : refuse(
            `In ${file}, ${path[depth - 1] ?? 'the top level'} is not an object. Mend it first; nothing was written.`,
          );
    },
    parsed(text, file),
  );
}

/** The smallest edit that turns one text into another. */
function editBetween(before: string, after: string): Edit {
  let [start, tail] = [0, 0];
  while (start < before.length && before[start] === after[start]) start++;
  while (tail < Math.min(before.length, after.length) - start && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  if (before[start - 1] === '\r') start--;
  return { start, end: before.length - tail, text: after.slice(start, after.length - tail).replaceAll('\r\n', '\n') };
}

export function setInJson(text: string, changes: [Path, unknown][]): Edit[] {
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const formattingOptions = { insertSpaces: indent.startsWith(' '), tabSize: indent.length };
  let result = text.trim() ? text : '{}\n';
  for (const [path, value] of changes) {
    // Formatting would also rewrite the neighbours that share a line with the new entry.
    const options = result.trim().includes('\n') || result.trim() === '{}' ? { formattingOptions } : {};
    result = applyEdits(result, modify(result, path, value, options));
  }
  return result === text ? [] : [editBetween(text, result)];
}

/** An entry that is there keeps its other settings, such as its environment. */
export function serverInJson(text: string, file: string, key: string, launch: Launch & { env?: object }): Edit[] {
  const path = [key, 'proofloop'];
  if (valueAt(text, file, path) === undefined) return setInJson(text, [[path, launch]]);
  const differs = (name: keyof Launch): boolean =>
    JSON.stringify(valueAt(text, file, [...path, name])) !== JSON.stringify(launch[name]);
  return setInJson(
    text,
    (['command', 'args'] as const).filter(differs).map((name) => [[...path, name], launch[name]]),
  );
}

export function serverInToml(text: string, file: string, { command, args }: Launch): Edit[] {
  if (/^\s*\[\s*mcp_servers\s*\.\s*["']?proofloop\b(?!-)|^\s*(mcp_servers\.)?proofloop\s*[=.]/m.test(text)) return [];
  if (/^\s*mcp_servers\s*=/m.test(text))
    refuse(
      `${file} has mcp_servers as an inline table, which cannot be added to. Add proofloop to it by hand; nothing was written.`,
    );
  return [
    appendBlock(text, `[mcp_servers.proofloop]\ncommand = ${JSON.stringify(command)}\nargs = ${JSON.stringify(args)}`),
  ];
}
