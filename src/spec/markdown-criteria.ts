import type { Heading, List, ListItem, Paragraph, RootContent, Table } from 'mdast';
import { lineOf, linesOf, parseMarkdown, plainText } from '../support/markdown.js';
import { oneLine } from '../support/words.js';
import { bareHeading, leadingId, namedRequirement, requirementOf } from './ids.js';
import type { Draft, Reading, Requirement } from './model.js';

const ACCEPTANCE =
  /^(acceptance( (criteri(a|on)|scenarios?|tests?))?|criteria|ACs?|akzeptanzkriterien|abnahmekriterien|critères d.acceptation|criterios de aceptación|critérios de aceitação)\s*(\(.*\)|[:：].*|(for|checklist|summary)\b.*)?$|^(验收|驗收|受け?入れ?)(标准|標準|条件|基準|场景)|\bacceptance criteria:?$/i;
const ASIDE =
  /^(notes?|(implementation|technical|design)( (notes?|details?|tasks?|considerations?))?|out of scope|non-?goals?|open questions?|references?|dependencies|rationale|background|examples?|tasks?|todo|risks?|assumptions?|future.*|changelog|revision history|removed requirements|table of contents)\s*[:：]?$/i;
const REQUIREMENTS = /requirements|features|user stories|需求|要件|anforderungen/i;
const CRITERION_HEADING = /^(?:acceptance criterion|criterion)\s*#?((?:\d+\.)*(\d+))[\s:.\-–—]*(.*)$/i;
const SCENARIO_HEADING = /^scenario(?: outline)?\s*\d*\s*[:：\-–—]\s*(.+)$/i;
const OBLIGATION = /\b(MUST|SHALL)\b|\b(must|shall) \w+|必须/;

/** How sure we are that a line is a criterion. The weaker kinds count only in a spec that has nothing better. */
type Kind = 'labelled' | 'under-requirement' | 'id-row' | 'checkbox' | 'id-line' | 'listed' | 'prose';

interface Scope {
  depth: number;
  title: string;
  requirement?: Requirement;
  /** Made from the title, for criteria that have no requirement above them. */
  fallback: Requirement;
  role?: 'acceptance' | 'aside';
  /** The criterion that this heading is; what follows is its body. */
  criterion?: Draft;
}

function writtenNumbers(list: List, lines: string[]): (number | undefined)[] {
  const numbers = list.children.map((item) => Number(/(\d+)[.)]/.exec(lines[lineOf(item) - 1] ?? '')?.[1]));
  const rising = list.ordered && numbers.every((number, index) => number > (numbers[index - 1] ?? 0));
  return rising ? numbers : [];
}

class Reader {
  readonly found: { kind: Kind; draft: Draft }[] = [];
  private readonly scopes: Scope[];
  /** Set by a label paragraph such as "**Acceptance criteria:**", until the next label or heading. */
  private label?: 'acceptance' | 'aside' | 'other';

  constructor(private readonly lines: string[]) {
    this.scopes = [{ depth: 0, title: '', fallback: namedRequirement('Spec') }];
  }

  read(node: RootContent): void {
    const criterion = this.scopes.at(-1)?.criterion;
    if (node.type === 'heading') this.heading(node);
    else if (criterion)
      criterion.text = oneLine(
        `${criterion.text}${node.type === 'list' && criterion.text === criterion.name ? ':' : ''} ${plainText(node)}`,
      );
    else if (node.type === 'paragraph') this.paragraph(node);
    else if (node.type === 'list') this.list(node);
    else if (node.type === 'table') this.table(node);
    else if (node.type === 'blockquote') node.children.forEach((child) => this.read(child));
  }

  private declared(): Requirement | undefined {
    return this.scopes.findLast((scope) => scope.requirement)?.requirement;
  }

  private owner(): Requirement {
    const section = this.scopes.findLast(
      (scope) => !scope.criterion && (scope.role !== 'acceptance' || scope.depth <= 2),
    );
    return this.declared() ?? section?.fallback ?? namedRequirement('Spec');
  }

  private role(): Scope['role'] | 'other' {
    if (this.scopes.some((scope) => /^removed requirements$/i.test(scope.title))) return 'aside';
    const nearest = this.scopes.findLast((scope) => scope.role ?? scope.requirement);
    const inherited =
      nearest?.role ?? (this.scopes.some((scope) => scope.role === 'acceptance') ? 'acceptance' : undefined);
    return this.label === 'other' && inherited ? inherited : (this.label ?? inherited);
  }

  private add(kind: Kind, draft: Omit<Draft, 'requirement'> & Partial<Draft>): Draft {
    const whole = { requirement: this.owner(), ...draft };
    this.found.push({ kind: this.role() === 'aside' ? 'prose' : kind, draft: whole });
    return whole;
  }

  private heading(node: Heading): void {
    const title = bareHeading(plainText(node));
    const [, dotted, number, statement] = CRITERION_HEADING.exec(title) ?? [];
    const scenario = SCENARIO_HEADING.exec(title)?.[1];
    // A criterion heading belongs to the requirement before it, even at the same level.
    const closes = (scope: Scope): boolean =>
      scope.depth >= node.depth &&
      !((dotted || ACCEPTANCE.test(title)) && scope.requirement && scope.depth === node.depth && node.depth > 2);
    while (this.scopes.some(closes)) this.scopes.pop();
    this.label = undefined;
    const scope: Scope = { depth: node.depth, title, fallback: namedRequirement(title) };
    if (dotted) {
      const group = dotted.replace(/\.?\d+$/, '');
      const numbered = group
        ? { id: `R${group}`, title: this.owner().title, authored: false, aliases: [`Requirement ${group}`] }
        : this.owner();
      scope.criterion = this.add('labelled', {
        text: statement ?? '',
        line: lineOf(node),
        number: Number(number),
        ownId: group ? `AC ${dotted}` : undefined,
        requirement: this.declared() ?? numbered,
      });
    } else if (scenario) scope.criterion = this.add('labelled', { text: scenario, name: scenario, line: lineOf(node) });
    else if (ACCEPTANCE.test(title)) scope.role = 'acceptance';
    else if (ASIDE.test(title)) scope.role = 'aside';
    else scope.requirement = requirementOf(title);
    this.scopes.push(scope);
  }

  private paragraph(node: Paragraph): void {
    const lines = linesOf(node)
      .split(/\r?\n|\r/)
      .map(oneLine);
    for (const [offset, text] of lines.entries()) {
      const line = lineOf(node) + offset;
      const own = leadingId(text);
      const label = /^([^:：]{2,40})[:：]?\s*$/.exec(bareHeading(text))?.[1];
      if (ACCEPTANCE.test(bareHeading(text)) && text.length < 60) this.label = 'acceptance';
      else if (label && ASIDE.test(label)) this.label = 'aside';
      else if (this.role() === 'acceptance' && (own?.rest || /^(given\b|[•☐□✓✔] )/i.test(text)))
        this.add('labelled', { text: own?.rest ?? text.replace(/^\W /, ''), ownId: own?.id, line });
      else if (/^[•☐□] /.test(text) && this.declared()) this.add('under-requirement', { text: text.slice(2), line });
      else if (own?.rest && /^\S+\s?[:：\-–—]/.test(text)) this.add('id-line', { text: own.rest, ownId: own.id, line });
      else if (label && node.children[0]?.type === 'strong' && this.label && /[:：]$/.test(text))
        this.label = this.label === 'acceptance' && !/edge|error|happy|case/i.test(label) ? 'other' : this.label;
      else if (OBLIGATION.test(text) && !this.declared()) this.add('prose', { text, line });
    }
  }

  private kindOf(item: ListItem, hasId: boolean): Kind | undefined {
    if (this.role() === 'acceptance') return 'labelled';
    if (this.declared()) return 'under-requirement';
    if (hasId) return 'id-line';
    if (typeof item.checked === 'boolean') return 'checkbox';
    if (this.scopes.some((scope) => scope.depth > 1 && REQUIREMENTS.test(scope.title))) return 'listed';
    return OBLIGATION.test(plainText(item)) ? 'prose' : undefined;
  }

  private list(list: List): void {
    const numbers = writtenNumbers(list, this.lines);
    const lead = (item: ListItem): string => (item.children[0] ? plainText(item.children[0]) : '');
    const sublists = (item: ListItem): List[] => item.children.filter((child) => child.type === 'list');
    let scenario: Draft | undefined;
    for (const [index, item] of list.children.entries()) {
      const text = plainText(item);
      const own = leadingId(text);
      const kind = this.kindOf(item, Boolean(own?.rest));
      const labelsItsList = ACCEPTANCE.test(lead(item)) && sublists(item).length > 0;
      const groupsBoxes =
        typeof item.checked !== 'boolean' &&
        sublists(item).some((inner) => inner.children.some((child) => typeof child.checked === 'boolean'));
      if (labelsItsList || groupsBoxes) {
        const outer = this.label;
        if (labelsItsList) this.label = 'acceptance';
        sublists(item).forEach((inner) => this.list(inner));
        this.label = outer;
      } else if (scenario && /^(when|then|and|but)\b/i.test(text) && !list.ordered) scenario.text += ` ${text}`;
      else if (kind && text) {
        const draft = this.add(kind, {
          text: own?.rest || text,
          ownId: own?.rest ? own.id : undefined,
          number: numbers[index],
          line: lineOf(item),
        });
        scenario = /^given\b/i.test(text) && !/\bthen\b/i.test(text) ? draft : undefined;
      }
    }
  }

  private table(table: Table): void {
    const [header = [], ...rows] = table.children.map((row) => row.children.map(plainText));
    const column = (name: RegExp): number => header.findIndex((cell) => name.test(cell));
    const idColumn = [column(/^((req|requirement|ac)\.? ?)?(id|#|no\.?)$/i), 0].find((index) => index >= 0) ?? 0;
    const textColumn = [/criteri/i, /requirement$|description|statement|expected|scenario/i]
      .map((name) => header.findIndex((cell, index) => index !== idColumn && name.test(cell)))
      .find((index) => index >= 0);
    for (const [index, cells] of rows.entries()) {
      const own = leadingId(cells[idColumn] ?? '');
      const text = textColumn === undefined ? cells.filter((_, at) => at !== idColumn).join(' ') : cells[textColumn];
      const row = { text: text ?? '', line: lineOf(table) + index + 2, type: cells[column(/^type$/i)] };
      if (!text) continue;
      if (this.role() === 'acceptance') this.add('labelled', { ...row, ownId: own?.id });
      else if (own?.rest === '')
        this.add(/^R\d+$/.test(own.id) && !/risk/i.test(header.join()) ? 'id-row' : 'id-line', {
          ...row,
          ownId: own.id,
        });
    }
  }
}

/** A line such as "FR-003: …" outside any requirement is a requirement with itself as the one criterion. */
const standAlone = (draft: Draft): Draft =>
  draft.ownId
    ? { ...draft, number: 1, requirement: { id: draft.ownId, title: draft.text, authored: true, aliases: [] } }
    : draft;

export function readMarkdownCriteria(text: string, name: string): Reading {
  const reader = new Reader(text.split('\n'));
  parseMarkdown(text, name).children.forEach((node) => reader.read(node));
  const { found } = reader;
  const labelled = new Set(found.filter(({ kind }) => kind === 'labelled').map(({ draft }) => draft.requirement));
  const isSure = ({ kind, draft }: (typeof found)[number]): boolean =>
    kind === 'labelled' ||
    kind === 'id-row' ||
    (kind === 'under-requirement' &&
      !labelled.has(draft.requirement) &&
      !(labelled.size > 0 && /^N?FR/.test(draft.requirement.id)));
  const tiers = [
    found.filter(isSure),
    found.filter(({ kind }) => kind === 'checkbox' || kind === 'id-line'),
    found.filter(({ kind }) => kind === 'listed'),
  ];
  const counted = new Set(tiers.find((tier) => tier.length > 0));
  const looksRequired = ({ kind, draft }: (typeof found)[number]): boolean =>
    kind !== 'prose' || Boolean(draft.ownId) || OBLIGATION.test(draft.text);
  return {
    drafts: [...counted].map(({ kind, draft }) =>
      kind === 'id-row' || kind === 'id-line' ? standAlone(draft) : draft,
    ),
    uncounted: found
      .filter((entry) => !counted.has(entry) && looksRequired(entry))
      .map(({ draft }) => ({ line: draft.line, text: [draft.ownId, draft.text].filter(Boolean).join(': ') })),
  };
}
