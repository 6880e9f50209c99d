import type { Nodes, Root } from 'mdast';
import { DASHES } from '../spec/ids.js';
import { lineOf, linesOf, plainText, sectionOf } from '../support/markdown.js';

/** A run of criterion numbers on a Spec Coverage line. */
export interface Claim {
  numbers: number[];
  /** Set when the line leaves them to another journey: its name or number, or "" if it names none. */
  deferredTo?: string;
}

export interface CoverageLine {
  text: string;
  line: number;
  /** The text of the list item or heading that this line stands under. */
  parent?: string;
  claims: Claim[];
  /** The N of "all N". */
  all?: number;
}

const RANGE = String.raw`#?\d+(?:\s*(?:-|to|through|\.\.)\s*#?\d+)?(?![\d\p{L}]|\.\d)`;
const ITEM = String.raw`${RANGE}(?:\s*\([^()]*\))?`;
const NUMBER_LIST = new RegExp(
  String.raw`(?:\b(?:criteri(?:a|on)|crit\.?|ACs?|scenarios?)\s*[:：]?\s*|(?=#\d))(${ITEM}(?:\s*(?:[,、，&+/]|,?\s*\band\b)\s*${ITEM})*)`,
  'giu',
);
const OTHER_JOURNEY = /(?:journey\s*#?|(?:→|->|=>)\s*)(\d+[\p{L}\p{N}-]*)/iu;
const LEFT_OUT =
  /\b(deferred|not (yet )?(covered|tested|implemented)|uncovered|todo|tbd|later|future journey|another journey|next journey|out of scope|except|excluding|skipped)\b/i;
const MOST_IN_RANGE = 1000;

function numbersIn(list: string): number[] {
  return [...list.matchAll(new RegExp(RANGE, 'gu'))].flatMap(([range]) => {
    const [from = 0, to = from] = (range.match(/\d+/g) ?? []).map(Number);
    return to < from || to - from > MOST_IN_RANGE
      ? [from, to]
      : Array.from({ length: to - from + 1 }, (_, index) => from + index);
  });
}

const deferralIn = (words: string): string | undefined =>
  OTHER_JOURNEY.exec(words)?.[1] ?? (LEFT_OUT.test(words) ? '' : undefined);

function claimsIn(clause: string): Claim[] {
  const lists = [...clause.matchAll(NUMBER_LIST)];
  return lists.flatMap((match, index) => {
    const next = lists[index + 1];
    const lead = /(deferred|not covered|except|excluding|todo)[\s:]*$/i;
    const after = clause.slice(match.index + match[0].length, next?.index).replace(next ? lead : /$^/, '');
    const around = deferralIn(after) ?? (lead.test(clause.slice(0, match.index)) ? '' : undefined);
    // A remark in brackets speaks for the numbers just before it.
    const groups = [...(match[1] ?? '').matchAll(/([^()]+)(?:\(([^()]*)\))?/g)];
    return groups.map(([, list = '', remark = '']) => ({
      numbers: numbersIn(list),
      deferredTo: /this journey/i.test(remark) ? undefined : (deferralIn(remark) ?? around),
    }));
  });
}

export function readCoverageLine(written: string, line: number, parent?: string): CoverageLine {
  const text = written.replace(DASHES, '-').trim();
  const all = /\ball (\d+)(?=\s*(\)|$|criteri|[.,;]))/i.exec(text)?.[1];
  return { text, line, parent, claims: text.split(/[;；]/).flatMap(claimsIn), all: all ? Number(all) : undefined };
}

function coverageLinesIn(node: Nodes, parent?: string): CoverageLine[] {
  if (node.type === 'paragraph')
    return linesOf(node)
      .split('\n')
      .map((text, index) => readCoverageLine(text, lineOf(node) + index, parent));
  if (node.type === 'list') return node.children.flatMap((item) => coverageLinesIn(item, parent));
  if (node.type === 'listItem') {
    const [first, ...rest] = node.children;
    if (!first || first.type === 'code' || (first.type === 'paragraph' && first.children[0]?.type === 'delete'))
      return [];
    return [
      readCoverageLine(plainText(first), lineOf(node), parent),
      ...rest.flatMap((child) => coverageLinesIn(child, plainText(first))),
    ];
  }
  if (node.type !== 'table') return [];
  const [header, ...rows] = node.children;
  const column = header?.children.findIndex((cell) => /crit|^ACs?$/i.test(plainText(cell)));
  return rows.map((row) => {
    const cells = row.children
      .map(plainText)
      .map((cell, index) => (index === column && /^\d/.test(cell) ? `criteria ${cell}` : cell));
    return readCoverageLine(cells.join(' | '), lineOf(row), parent);
  });
}

export function readSpecCoverage(root: Root): CoverageLine[] {
  let heading: string | undefined;
  return sectionOf(root, /\bspec(ification)?[ -]coverage\b/i).flatMap((node) => {
    if (node.type === 'heading') heading = plainText(node);
    return coverageLinesIn(node, heading);
  });
}
