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

/** Node offsets are offsets into `text`. */
export function parseMarkdown(text: string, name: string): Root {
  if (TOO_DEEP.test(text)) refuse(`${name} nests lists or quotes over ${LIMITS.nesting} deep, which is the limit.`);
  // Same-length swaps: front matter is blanked, and pasted no-break spaces become spaces.
  const body = text.replace(FRONT_MATTER, (block) => block.replace(/[^\r\n]/g, ' ')).replace(/\u00a0/g, ' ');
  return fromMarkdown(body, { extensions: [gfm()], mdastExtensions: [gfmFromMarkdown()] });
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
