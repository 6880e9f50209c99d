import type { Table, TableCell } from 'mdast';
import { absolutePath, findConventional, type Project } from '../project/project.js';
import { readBytes } from '../project/read.js';
import { decode, type Edit } from '../support/encoding.js';
import { LIMITS } from '../support/limits.js';
import { endOf, lineOf, parseMarkdown, plainText, startOf } from '../support/markdown.js';
import { slug } from '../support/words.js';
import { numberOf, type Journey } from './journeys.js';

export const STATE_FILE = 'journey-state.md';

export interface StateRow {
  /** The journey as the row names it. */
  label: string;
  /** One of the four statuses, or the cell's own words when it is none of them. */
  status: string;
  line: number;
  cell: TableCell;
}

const STATUS = /(?<!\p{L}|not |un-)(in[\W_]progress|needs[\W_]review|needs[\W_]extension|polished)(?!\p{L})/iu;

export interface StateTable {
  table: Table;
  columns: string[];
  journeyColumn: number;
  statusColumn: number;
}

export function stateTables(text: string): StateTable[] {
  return parseMarkdown(text, STATE_FILE).children.flatMap((table) => {
    if (table.type !== 'table') return [];
    const columns = table.children[0]?.children.map(plainText) ?? [];
    const statusColumn = [/^\W*status\W*$/i, /status|^state$/i]
      .map((name) => columns.findIndex((column) => name.test(column)))
      .find((index) => index >= 0);
    const journeyColumn = columns.findIndex(
      (column, index) => index !== statusColumn && /journey|^name$|^folder$/i.test(column),
    );
    return statusColumn === undefined || journeyColumn < 0 ? [] : { table, columns, journeyColumn, statusColumn };
  });
}

/** What a cell says, leaving out anything struck through. */
const liveParts = (cell: TableCell): TableCell['children'] => cell.children.filter((child) => child.type !== 'delete');

export function readStateRows(text: string): StateRow[] {
  return stateTables(text).flatMap(({ table, journeyColumn, statusColumn }) =>
    table.children.slice(1).flatMap((row) => {
      const [name, cell] = [row.children[journeyColumn], row.children[statusColumn]];
      if (!name || !cell) return [];
      const written = plainText({ ...cell, children: liveParts(cell) });
      return {
        label: plainText(name),
        status: STATUS.exec(written)?.[0].toLowerCase().replace(/[\W_]/, '-') ?? written,
        line: lineOf(row),
        cell,
      };
    }),
  );
}

export function rowsFor(rows: StateRow[], journey: Journey, all: Journey[]): StateRow[] {
  const key = (name: string): string => slug(name.replace(/^\W*journeys?[/ ]/i, ''), 300);
  const exact = rows.filter(({ label }) => key(label) === key(journey.name));
  if (exact.length > 0 || journey.number === undefined) return exact;
  const sharesNumber = all.some((other) => other !== journey && other.number === journey.number);
  return rows.filter(
    ({ label }) =>
      (!sharesNumber && numberOf(key(label)) === journey.number) ||
      key(label) === key(journey.name).replace(/^\d+-/, ''),
  );
}

/** Replaces the status word alone, so bold, back-ticks and padding around it stay. */
export function downgradeEdit(text: string, { cell }: StateRow): Edit[] {
  for (const part of liveParts(cell)) {
    const match = /(?<!\p{L})polished(?!\p{L})/iu.exec(text.slice(startOf(part), endOf(part)));
    if (match)
      return [
        {
          start: startOf(part) + match.index,
          end: startOf(part) + match.index + match[0].length,
          text: 'needs-extension',
        },
      ];
  }
  return [];
}

export interface State {
  file?: string;
  rows: StateRow[];
}

export function readState(project: Project): State {
  const file = findConventional(project, STATE_FILE);
  return {
    file,
    rows: file ? readStateRows(decode(readBytes(absolutePath(project, file), LIMITS.markdownBytes)).text) : [],
  };
}

/** A journey listed twice counts as polished if either row says so. */
export function statusOf({ rows }: State, journey: Journey, all: Journey[]): string | undefined {
  const statuses = rowsFor(rows, journey, all).map(({ status }) => status);
  return statuses.includes('polished') ? 'polished' : statuses.at(-1);
}
