// Lists as people type them, rewritten as Markdown knows them. Every line keeps its number.

const FENCE = /^\s*(```|~~~)/;
const ITEM = /^\s*([-*+]|\d+[.)])\s/;
const REWRITES: [RegExp, string][] = [
  [/^(\s*)(?:\d+\.)+(\d+)[.)]?\s+(?=[^\d\s\p{Ll}])/u, '$1$2. '],
  [/^(\s*)(\d{1,3})(?:[.)](?=[^\s\d.)])|[、．）]\s*)/, '$1$2. '],
  [/^(\s*)[(（](\d{1,3})[)）]\s*/, '$1$2. '],
  [/^(\s*)[・●▪]\s*/, '$1- '],
];

const withAsciiNumber = (line: string): string =>
  line.replace(/^(\s*[(（]?)([０-９]+)/, (_, lead, digits) => lead + digits.normalize('NFKC'));

export function withProperLists(text: string): string {
  let isFenced = false;
  let isInList = false;
  /** The indent of a list that Markdown would take for code. */
  let surplus = '';
  const lines = text.split('\n').map((written) => {
    if (FENCE.test(written)) isFenced = !isFenced;
    if (isFenced || !written.trim()) return written;
    const line = REWRITES.reduce(
      (result, [pattern, proper]) => result.replace(pattern, proper),
      withAsciiNumber(written),
    );
    const indent = /^\s*/.exec(line)?.[0] ?? '';
    if (!line.startsWith(surplus)) surplus = '';
    if (ITEM.test(line) && !isInList && /^( {4}|\t)/.test(indent)) surplus = indent;
    isInList = ITEM.test(line) || (isInList && indent !== '');
    return line.slice(surplus.length);
  });
  return lines.join('\n');
}
