import type { Nodes, Root, RootContent } from 'mdast';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { gfmFromMarkdown } from 'mdast-util-gfm';
import { gfm } from 'micromark-extension-gfm';
import { LIMITS } from './limits.js';
import { refuse } from './refusal.js';
import { oneLine } from './words.js';

const FRONT_MATTER = /^---\r?\n[\w-]+:[^]*?\n---(?=\r?\n|$)/;
const TOO_DEEP = new RegExp(
  `^(?:[ \\t]*(?:>|[-*+][ \\t]|\\d+[.)][ \\t])){${LIMITS.nesting}}|^ {${LIMITS.nesting * 4},}[-*+] `,
  'm',
);

const PART_CHARACTERS = 8000;

const parse = (text: string): RootContent[] =>
  fromMarkdown(text, { extensions: [gfm()], mdastExtensions: [gfmFromMarkdown()] }).children;

function shift(node: Nodes, lines: number, offset: number): void {
  if (node.position) {
    const [start, end] = [node.position.start, node.position.end].map((point) => ({
      ...point,
      line: point.line + lines,
      offset: (point.offset ?? 0) + offset,
    }));
    if (start && end) node.position = { start, end };
  }
  if ('children' in node) for (const child of node.children) shift(child, lines, offset);
}

/** The parser's time grows with the square of the number of lists, so a long text is parsed from heading to heading. */
function parseInParts(text: string): RootContent[] {
  const nodes: RootContent[] = [];
  const nextHeading = /(?<=[\r\n])#{1,6} [^\r\n]*/g;
  for (let [from, lines, reach] = [0, 0, PART_CHARACTERS]; from < text.length;) {
    nextHeading.lastIndex = from + reach;
    const cut = nextHeading.exec(text);
    const part = parse(text.slice(from, cut ? nextHeading.lastIndex : undefined));
    const last = cut && part.pop();
    // The line may stand in a code block or a comment, where it is no heading.
    if (cut && !(last?.type === 'heading' && startOf(last) === cut.index - from)) {
      reach = (cut.index - from) * 2;
      continue;
    }
    for (const node of part) {
      shift(node, lines, from);
      nodes.push(node);
    }
    [from, lines, reach] = [cut?.index ?? text.length, last ? lines + lineOf(last) - 1 : lines, PART_CHARACTERS];
  }
  return nodes;
}

/** Node offsets are offsets into `text`. */
export function parseMarkdown(text: string, name: string): Root {
  if (TOO_DEEP.test(text)) refuse(`${name} nests lists or quotes over ${LIMITS.nesting} deep, which is the limit.`);
  // Same-length swaps: front matter is blanked, and pasted no-break spaces become spaces.
  const body = text.replace(FRONT_MATTER, (block) => block.replace(/[^\r\n]/g, ' ')).replace(/\u00a0/g, ' ');
  return { type: 'root', children: parseInParts(body) };
}

/** A node's text with its line breaks. Code blocks and HTML comments have none. */
export function linesOf(node: Nodes): string {
  if (node.type === 'code') return '';
  if (node.type === 'break') return '\n';
  if (node.type === 'html') return /^<br/i.test(node.value) ? '\n' : node.value.replace(/<!--[^]*?(-->|$)/g, '');
  if ('value' in node) return node.value;
  if (!('children' in node)) return '';
  const isBlock = ['root', 'list', 'listItem', 'blockquote', 'table'].includes(node.type);
  return node.children.map(linesOf).join(isBlock ? '\n' : node.type === 'tableRow' ? ' | ' : '');
}

export const plainText = (node: Nodes): string => oneLine(linesOf(node)).normalize('NFC');

export const lineOf = (node: Nodes): number => node.position?.start.line ?? 1;
export const startOf = (node: Nodes): number => node.position?.start.offset ?? 0;
export const endOf = (node: Nodes): number => node.position?.end.offset ?? 0;

/** The nodes under each heading that matches, up to the next heading of its level or above. */
export function sectionOf(root: Root, title: RegExp): RootContent[] {
  let depth = 0;
  return root.children.filter((node) => {
    if (node.type === 'heading' && node.depth <= depth) depth = 0;
    if (depth) return true;
    if (node.type === 'heading' && title.test(plainText(node))) depth = node.depth;
    // A bold line used as a heading lasts until any real one.
    else if (node.type === 'paragraph' && plainText(node).length < 30 && title.test(plainText(node))) depth = 6;
    return false;
  });
}
