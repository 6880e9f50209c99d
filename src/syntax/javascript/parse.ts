import { createRequire } from 'node:module';
import type * as AstGrep from '@ast-grep/napi';
import type * as BabelParser from '@babel/parser';
import type { File } from '@babel/types';
import { isRecord } from '../../support/lists.js';
import { lineAt } from '../../support/words.js';
import { UNPARSED } from '../syntax.js';

// Required rather than imported, which spares Node a scan of these large files for their exports.
const require = createRequire(import.meta.url);
const babel: typeof BabelParser = require('@babel/parser');

const MOST_REPAIRS = 8;

export function parseStrictly(
  text: string,
  file: string,
): File & { errors?: { loc: { line: number }; code: string; reasonCode: string }[] | null } {
  const isTypeScript = /\.[cm]?tsx?$/.test(file);
  const plugins: BabelParser.ParserPlugin[] = ['decorators-legacy', 'explicitResourceManagement'];
  if (isTypeScript) plugins.push('typescript');
  if (!isTypeScript || file.endsWith('x')) plugins.push('jsx');
  return babel.parse(text, {
    sourceType: 'module',
    plugins,
    errorRecovery: true,
    attachComment: false,
    allowReturnOutsideFunction: true,
    allowUndeclaredExports: true,
  });
}

const blank = (text: string): string => text.replace(/[^\n]/g, ' ');
const errorLine = (error: unknown): number => (isRecord(error) && isRecord(error.loc) ? Number(error.loc.line) : 1);

/** Tries each line at or just above an error as the culprit, replacing it with a call to nothing known. */
function repairLines(text: string, file: string, brokenLines: number[]): File | undefined {
  const attempt = (lines: string[]): File | number => {
    try {
      return parseStrictly(lines.join('\n'), file);
    } catch (error) {
      return errorLine(error);
    }
  };
  let lines = text.split('\n');
  let result = attempt(lines);
  for (let repairs = 0; typeof result === 'number' && repairs < MOST_REPAIRS; repairs++) {
    const failedAt = result;
    const tries = [failedAt, failedAt - 1].map((line) => {
      const old = lines[line - 1] ?? '';
      const changed = lines.with(
        Math.max(0, line - 1),
        old.length > UNPARSED.length + 2 ? `${UNPARSED}();`.padEnd(old.length) : blank(old),
      );
      return { line, changed, outcome: attempt(changed) };
    });
    const best =
      tries.find(({ outcome }) => typeof outcome !== 'number') ??
      tries.find(({ outcome }) => typeof outcome === 'number' && outcome > failedAt + 1);
    if (!best) return undefined;
    brokenLines.push(best.line);
    [lines, result] = [best.changed, best.outcome];
  }
  return typeof result === 'number' ? undefined : result;
}

/** Keeps the statements that an error-tolerant parser finds whole, and blanks the rest. */
function salvage(text: string, file: string): File {
  const { parse, Lang }: typeof AstGrep = require('@ast-grep/napi');
  const kept: [number, number][] = [];
  const visit = (node: AstGrep.SgNode, atTop: boolean): void => {
    const source = node.text();
    const kind = String(node.kind());
    const isWanted =
      /(statement|declaration)$/.test(kind) &&
      (atTop || kind === 'function_declaration' || /^(test|it|describe)\b/.test(source));
    try {
      if (isWanted && parseStrictly(source, file))
        return void kept.push([node.range().start.index, node.range().end.index]);
    } catch {
      // Something whole may still stand inside it.
    }
    for (const child of node.children()) visit(child, kind === 'program');
  };
  visit(parse(/\.[cm]?ts$/.test(file) ? Lang.TypeScript : Lang.Tsx, text).root(), false);
  let position = 0;
  const parts = kept.map(([start, end]) => {
    const part = blank(text.slice(position, start)).replace(' ', ';') + text.slice(start, end);
    position = end;
    return part;
  });
  try {
    return parseStrictly(parts.join(''), file);
  } catch {
    return parseStrictly('', file);
  }
}

/** Parses as much of a file as can be parsed. Offsets and line numbers are those of `text`. */
export function parseJavaScript(text: string, file: string): { tree: File; brokenLines: number[] } {
  try {
    const tree = parseStrictly(text, file);
    const misread = (tree.errors ?? []).filter(({ reasonCode }) =>
      /Unexpected(Token|$)|MissingSemicolon|Unterminated/.test(reasonCode),
    );
    return { tree, brokenLines: misread.map(({ loc }) => loc.line) };
  } catch (error) {
    const brokenLines: number[] = [];
    const tree = error instanceof RangeError ? parseStrictly('', file) : repairLines(text, file, brokenLines);
    if (tree && brokenLines.length > 0) return { tree, brokenLines };
    return { tree: tree ?? salvage(text, file), brokenLines: [Math.min(errorLine(error), lineAt(text, text.length))] };
  }
}
