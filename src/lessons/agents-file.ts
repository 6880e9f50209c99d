import type { ListItem, Nodes, Paragraph } from 'mdast';
import { keywordsOf } from '../coverage/keywords.js';
import { appendBlock } from '../project/write.js';
import type { Edit } from '../support/encoding.js';
import { overlap } from '../support/likeness.js';
import { maxBy } from '../support/lists.js';
import { endOf, lineOf, parseMarkdown, plainText, startOf } from '../support/markdown.js';
import { refuse } from '../support/refusal.js';
import { clip, oneLine } from '../support/words.js';

export const AGENTS_FILE = 'AGENTS.md';
const NEAR_DUPLICATE = 0.6;

function rulesIn(node: Nodes): (ListItem | Paragraph)[] {
  if (node.type === 'listItem')
    return [
      node,
      ...node.children
        .slice(1)
        .filter(({ type }) => type === 'list')
        .flatMap(rulesIn),
    ];
  if (node.type === 'paragraph') return [node];
  return 'children' in node ? node.children.flatMap(rulesIn) : [];
}

const stemsOf = (text: string): Set<string> =>
  new Set([...keywordsOf(text).keys()].filter((stem) => !/^(alwai|never|ever)$/.test(stem)));

/** Continuation lines are indented, so that a rule stays one list item whatever it holds. */
const indented = (rule: string, depth: number): string =>
  rule
    .trim()
    .replace(/\r\n?/g, '\n')
    .replace(/^[-*] /, '')
    .replace(/^#/, '\\#')
    .replace(/\n(?=.)/g, `\n${' '.repeat(depth)}`);

export interface Change {
  edit: Edit;
  growth: number;
  description: string;
}

/** The one edit that adds a rule to a section, or puts it in place of the rule that `replaces` quotes. */
export function planRule(
  text: string,
  { rule, section, replaces }: { rule: string; section: string; replaces?: string },
): Change {
  const root = parseMarkdown(text, AGENTS_FILE);
  const rules = rulesIn(root);
  const own = (node: ListItem | Paragraph): Nodes => (node.type === 'listItem' ? (node.children[0] ?? node) : node);
  const quotes = (node: ListItem | Paragraph): boolean =>
    [plainText(own(node)), oneLine(text.slice(startOf(node), endOf(own(node))))].some((form) =>
      form.toLowerCase().includes(oneLine(replaces ?? '').toLowerCase()),
    );
  const [old, ...others] = replaces ? rules.filter(quotes) : [];
  if (replaces && (!old || others.length > 0))
    refuse(
      `"replaces" must quote exactly one rule of ${AGENTS_FILE}; it fits ${old ? `those on lines ${[old, ...others].map(lineOf).join(', ')}` : 'none'}.`,
    );

  const likeness = (node: ListItem | Paragraph): number => overlap(stemsOf(plainText(own(node))), stemsOf(rule));
  const twin = maxBy(
    rules.filter((node) => node !== old && likeness(node) >= NEAR_DUPLICATE),
    likeness,
  );
  if (twin)
    refuse(
      `${AGENTS_FILE}:${lineOf(twin)} already says this: "${clip(plainText(own(twin)), 200)}". To sharpen it, pass words from it as "replaces".`,
    );

  const change = (edit: Edit, description: string): Change => ({
    edit,
    description,
    growth: edit.text.split('\n').length - text.slice(edit.start, edit.end).split('\n').length,
  });
  if (old)
    return change(
      {
        start: startOf(own(old)),
        end: endOf(own(old)),
        text: indented(rule, (own(old).position?.start.column ?? 1) - 1),
      },
      `sharpened the rule on line ${lineOf(old)}`,
    );
  const title = oneLine(section).replace(/^#+\s*/, '');
  const start = root.children.findIndex(
    (node) => node.type === 'heading' && plainText(node).toLowerCase() === title.toLowerCase(),
  );
  if (start < 0)
    return change(
      appendBlock(text, `${text.trim() ? '' : '# Agent instructions\n\n'}## ${title}\n\n- ${indented(rule, 2)}`),
      `added a rule in the new section "${title}"`,
    );
  const next = root.children.findIndex((node, index) => index > start && node.type === 'heading');
  const last = root.children[(next < 0 ? root.children.length : next) - 1] ?? root;
  const marker =
    last.type === 'list'
      ? last.ordered
        ? `${(last.start ?? 1) + last.children.length}.`
        : text.charAt(startOf(last))
      : '-';
  return change(
    {
      start: endOf(last),
      end: endOf(last),
      text: `${last.type === 'list' ? '\n' : '\n\n'}${marker} ${indented(rule, marker.length + 1)}`,
    },
    `added a rule in "${title}"`,
  );
}
