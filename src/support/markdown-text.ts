import { oneLine } from './words.js';

/** A user's text as Markdown that renders as that text, on one line, safe inside a table cell. */
export const escapeMarkdown = (text: string): string =>
  oneLine(text).replace(/[\\`*[\]<>|~$]|&(?=#?\w+;)|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|^[#+-](?=[#\s])/gu, '\\$&');

export function markdownTable(header: string[], rows: (string | number)[][]): string {
  const line = (cells: (string | number)[]): string =>
    `| ${cells.map((cell) => escapeMarkdown(String(cell))).join(' | ')} |`;
  return [line(header), `|${' --- |'.repeat(header.length)}`, ...rows.map(line)].join('\n');
}
