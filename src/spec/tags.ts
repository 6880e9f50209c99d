import { refuse } from '../support/refusal.js';
import { DASHES } from './ids.js';
import type { Criterion, Requirement } from './model.js';

const tokensOf = (text: string): string[] =>
  text
    .normalize('NFC')
    .toLowerCase()
    .match(/\p{L}+|\d+/gu)
    ?.map((token) => token.replace(/^0+(?=\d)/, '')) ?? [];

/** A name without its punctuation, letter case or leading zeros. */
export const nameKey = (name: string): string => tokensOf(name).join(' ');

/** Finds which of many names occur in a text, however they are punctuated: "P0-2#3", "P0-2 #3", "p0_2_3". */
export class NameFinder<T> {
  private readonly byKey = new Map<string, T | undefined>();
  private readonly prefixes = new Set<string>();

  /** A name that two things share identifies neither. */
  add(name: string, item: T): void {
    const tokens = tokensOf(name);
    const key = tokens.join(' ');
    this.byKey.set(key, this.byKey.has(key) && this.byKey.get(key) !== item ? undefined : item);
    tokens.forEach((_, index) => this.prefixes.add(tokens.slice(0, index + 1).join(' ')));
  }

  /** A name that stays with its thing, whatever else has it. */
  reserve(name: string, item: T): void {
    this.add(name, item);
    this.byKey.set(nameKey(name), item);
  }

  /** Each match is the longest name starting at its place. */
  find(text: string): { item: T; start: number; end: number }[] {
    const parts = [...text.normalize('NFC').matchAll(/\p{L}+|\d+/gu)];
    const found = [];
    for (let first = 0; first < parts.length; first++) {
      let key = '';
      let best;
      for (let last = first, part; (part = parts[last]); last++) {
        // "P0-2: 3 notes" names a requirement and then starts a sentence.
        const before = parts[last - 1];
        const gap =
          last > first && before
            ? text
                .normalize('NFC')
                .slice(before.index + before[0].length, part.index)
                .replace(DASHES, '-')
            : '';
        const afterNumber = /\d/.test(before?.[0] ?? '') && /\d/.test(part[0]);
        if (gap && !(afterNumber ? /^(\s?#\s?|[-_.])$/ : /^[\s#_./'’-]{1,3}$/).test(gap)) break;
        key += (key && ' ') + tokensOf(part[0]).join('');
        if (!this.prefixes.has(key)) break;
        const item = this.byKey.get(key);
        if (item) best = { item, start: parts[first]?.index ?? 0, end: part.index + part[0].length, last };
      }
      if (!best) continue;
      found.push(best);
      first = best.last;
    }
    return found;
  }
}

export const namesOf = (requirement: Requirement): string[] => [requirement.id, ...requirement.aliases];

const JOINTS = ['#', ' criterion ', ' criteria ', ' AC', ' AS', ' scenario ', ' acceptance scenario '];

/** Every way of writing a criterion's id. */
export function idsOf({ id, formerId = id, ownId, requirement, number }: Criterion): string[] {
  const numbered = namesOf(requirement).flatMap((name) => JOINTS.map((joint) => name + joint + number));
  return [id, formerId, ...(ownId ? [ownId] : []), ...numbered];
}

/** Returns a function that lists the criteria whose ids a text carries. */
export function tagFinder(criteria: Criterion[]): (text: string) => Criterion[] {
  const finder = new NameFinder<Criterion>();
  const byNumber = new Map<string, Criterion>();
  for (const criterion of criteria) {
    for (const name of idsOf(criterion)) finder.add(name, criterion);
    byNumber.set(`${criterion.requirement.id}#${criterion.number}`, criterion);
  }
  for (const criterion of criteria) finder.reserve(criterion.formerId ?? criterion.id, criterion);
  return (text) =>
    finder.find(text).flatMap(({ item, start, end }) => {
      // An id made from a title is ordinary words unless it is written as an id.
      if (!/\d/.test(item.requirement.id) && !item.ownId && !text.slice(start, end).includes('#')) return [];
      const more = /^(?:\s*(?:,|and|&|\+)\s*#\d+)+/.exec(text.slice(end))?.[0].match(/\d+/g) ?? [];
      return [item, ...more.flatMap((number) => byNumber.get(`${item.requirement.id}#${number}`) ?? [])];
    });
}

/** Returns a function that gives the one criterion that an argument names. */
export function criterionFinder(criteria: Criterion[]): (id: string) => Criterion {
  const byId = new Map(criteria.map((criterion) => [criterion.id, criterion]));
  const tagsIn = tagFinder(criteria);
  return (id) =>
    byId.get(id) ?? tagsIn(id)[0] ?? refuse(`The spec has no criterion "${id}". collect-evidence lists the ids.`);
}
