import { isBuiltin } from 'node:module';
import { spaced } from '../support/words.js';
import { unknownsOf } from './logic.js';
import {
  chainOf,
  everyPart,
  keyOf,
  numberOf,
  partsOf,
  settled,
  stringOf,
  typeOf,
  type Term,
  type Value,
} from './values.js';

// What the names and strings in a value suggest about it.

const API_NAME =
  /^(page|app|cy|locator|get|find|getBy\w+|first|last|nth|filter|or|firstMatch|element|count|exists|is(Visible|Hidden|Enabled|Disabled|Hittable)|subscript|catch|includes|contains|matches|to[A-Z]\w*|should|staticTexts|otherElements|textContent|innerText|label|value|item)$/;

/** What a value is about: its parts, but not how its page was launched. */
function topicalParts(value: Value, stopsAt: (part: Value) => boolean = () => false): Value[] {
  const found = new Set([value]);
  for (const part of found) {
    if (found.size > 200 || stopsAt(part)) continue;
    const onPage =
      part.kind === 'term' &&
      part.base &&
      typeOf(part.base) !== 'locator' &&
      (part.type === 'locator' || /^(page|win|window)$/.test(part.base.label ?? ''));
    for (const inner of onPage ? (part.args ?? []) : partsOf(part)) found.add(inner);
  }
  return [...found];
}

const MOST_REMEMBERED = 50_000;
const spacedTexts = new Map<string, string>();

function spacedOnce(text: string): string {
  if (spacedTexts.size > MOST_REMEMBERED) spacedTexts.clear();
  const words = spacedTexts.get(text) ?? spaced(text);
  spacedTexts.set(text, words);
  return words;
}

/** The words in a value's variables, selectors and strings. A variable that holds data is known by its name alone. */
export function wordsOf(value: Value): string {
  const texts = topicalParts(
    value,
    (part) => part.kind === 'term' && part.label !== undefined && part.type === undefined && !elementOf(part),
  ).flatMap((part) => [
    part.label,
    part.kind === 'term' && !API_NAME.test(part.name)
      ? part.name
      : part.kind === 'regex'
        ? part.source
        : part.kind === 'constant'
          ? stringOf(part)
          : undefined,
  ]);
  return texts
    .filter(Boolean)
    .map((text) => spacedOnce(text ?? ''))
    .join(' | ');
}

const NO_TROUBLE =
  /\b(no|not|without|non) (errors?|crash\w*|warnings?|failures?|loading|empty|spinner)\b|\bno (content|cache)\b/g;
const TROUBLE =
  /\b(no [a-z]{2,}|not (found|available|supported|installed|configured)|empty|nothing|none|errors?|errored|fail(ed|ure|s)?|unavailable|unable|could not|couldn t|cannot|went wrong|invalid|denied|rejected|loading|spinner|skeleton|0 (results?|items?|matches)|404|500)\b/;

export const namesTrouble = (words: string): boolean => TROUBLE.test(words.replace(NO_TROUBLE, ''));

const SETTING =
  /\b(env|environment|platform|browser ?(name|type)|is ?(mobile|ci|mac\w*|windows|win|linux|android|ios|ipad|iphone|pad|tablet|desktop|headless|chrom\w+|firefox|webkit|safari|simulator|debug)|ci|i ?pad|i ?phone|idiom|ui device|process info|viewport( size)?|project|config\w*|feature flags?|locale|os|arch|system version|operating system\w*|cypress)\b/;

/** The element that a value was read from: a locator, without its first() or nth(). */
export function elementOf(value: Value | undefined): Value | undefined {
  const locators = chainOf(value).filter(({ type }) => type === 'locator');
  return locators.findLast(({ name }) => !/^(first|last|nth|firstMatch|element|eq)$/.test(name));
}

/** `fs.openAsBlob`, `typeof Blob` or an imported `hasBlob`: what this runtime has. */
function isRuntimeFact(chain: Term[]): boolean {
  const [first, second] = chain;
  if (!first || chain.some(({ args }) => args)) return false;
  if (first.origin === 'app')
    return /^(has|is|supports)[A-Z]/.test(second && /constants/i.test(first.name) ? second.name : first.name);
  if (first.origin === 'package') return isBuiltin(first.source ?? '');
  return first.origin === 'builtin' && !second && /^[A-Z]/.test(first.name);
}

function isSetting(value: Value): boolean {
  const chain = chainOf(value);
  if (chain.some(({ type }) => type === 'locator')) return false;
  return (
    chain.at(-1)?.origin === 'ambient' ||
    isRuntimeFact(chain) ||
    (chain[0]?.origin === 'package' && chain[0].name === 'version') ||
    chain.some(({ name }) => /^#(if|available)/.test(name)) ||
    SETTING.test(spaced([value.label, ...chain.map(({ name }) => name)].join(' ')))
  );
}

/** What a condition depends on: the platform or configuration, what is on screen, or other data that the app gave. */
export function natureOf(condition: Value): 'setting' | 'screen' | 'data' {
  const unknowns = unknownsOf(condition);
  if (unknowns.every(isSetting)) return 'setting';
  return unknowns.some((value) => !isSetting(value) && everyPart(value).some((part) => typeOf(part) === 'locator'))
    ? 'screen'
    : 'data';
}

/** Whether a condition, when true, says that its subject is there (true) or is not (false). */
export function saysPresent(condition: Value): boolean {
  const value = settled(condition);
  if (value.kind === 'not') return !saysPresent(value.operand);
  if (value.kind !== 'binary') return true;
  if (value.operator === '&&' || value.operator === '||') return saysPresent(value.left) || saysPresent(value.right);
  const { operator, left, right } = value;
  if (right.kind !== 'constant') return true;
  if (operator === '<' || operator === '<=')
    return !(typeOf(left) === 'count' && (numberOf(right) ?? 2) <= (operator === '<' ? 1 : 0));
  if (!/^[=!]=/.test(operator)) return true;
  const agrees = Boolean(right.value) === operator.startsWith('=');
  return typeof right.value === 'boolean' ? agrees === saysPresent(left) : agrees || Boolean(right.value);
}

/** Keys of the elements and lists that a value concerns, for telling whether two checks are about the same thing. */
export function subjectsOf(value: Value): Set<string> {
  const parts = topicalParts(value);
  const keys = parts.flatMap((part) => {
    if (part.kind === 'list') return [part.key];
    if (part.kind !== 'term') return [];
    const element = elementOf(part);
    if (element)
      return parts.some(
        (other) =>
          other !== part &&
          typeOf(other) === 'locator' &&
          other.kind === 'term' &&
          other.base === element &&
          elementOf(other) === other,
      )
        ? []
        : [keyOf(element)];
    return part.base || part.args || part.origin === 'local' ? [part.key.replace(/@\d*/g, '')] : [];
  });
  return new Set(keys);
}

export const shareSubject = (one: Value, other: Value): boolean => {
  const subjects = subjectsOf(one);
  return [...subjectsOf(other)].some((key) => subjects.has(key));
};
