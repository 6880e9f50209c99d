import { spaced } from '../support/words.js';
import { unknownsOf } from './logic.js';
import { elementOf, namesTrouble, natureOf, saysPresent, shareSubject, wordsOf } from './meaning.js';
import type { Assertion } from './model.js';
import { chainOf, everyPart, numberOf, stringOf, typeOf, type Value } from './values.js';

// Whether a check accepts both the feature working and the feature showing nothing or failing.

type Tone = 'success' | 'trouble' | 'absence';

interface Alternative {
  words: string;
  tone: Tone;
  value: Value;
}

const SUCCESS =
  /\b(results?|success\w*|succeeded|list|items?|rows?|cells?|cards?|entries|content|data|table|loaded|saved|complete\w*|done|ok|found)\b/;
const EXPECTS_TROUBLE =
  /\b(invalid|wrong|bad|reject\w*|refus\w+|den(y|ies|ied)|unauthori[sz]ed|forbidden|prevent\w*|block\w*|missing|unknown|non ?existent|validat\w+|errors?|fail\w*|empty|no|not|without|loading|clos\w+|hid\w+|remov\w+|delet\w+|dismiss\w*)\b/;

const ALLOWS_SEVERAL = /\b(one of|any of)\b/;
const NOT_ENGLISH = /[^\P{L}a-z]/u;

const fromWords = (words: string, value: Value): Alternative => ({
  words,
  value,
  tone: namesTrouble(words) ? 'trouble' : 'success',
});

function patternsIn(value: Value): (Value & { kind: 'regex' })[] {
  if (value.kind === 'regex') return [value];
  if (value.kind === 'object' && !value.type)
    return [...value.fields.values()].filter(({ kind }) => kind !== 'object').flatMap(patternsIn);
  return value.kind === 'term' && /^(stringMatching|objectContaining)$/.test(value.name)
    ? (value.args ?? []).flatMap(patternsIn)
    : [];
}

/** The alternatives written inside one selector or pattern: `a.or(b)`, "a, b" and /a|b/. */
function spelledAlternatives(value: Value): string[] {
  for (const link of chainOf(value).toReversed()) {
    const [first] = link.args ?? [];
    if (link.name === 'or' && link.base && first)
      return [link.base, first].flatMap((side) =>
        spelledAlternatives(side).length > 0 ? spelledAlternatives(side) : wordsOf(side),
      );
    const pattern = link.args?.flatMap(patternsIn)[0];
    const selector = /^(locator|get)$/.test(link.name) ? stringOf(first) : undefined;
    // Only whole alternatives count: /(Save|Saving) failed/ is one outcome.
    const whole = (pattern?.source ?? (selector?.startsWith('text=/') ? selector.slice(6) : undefined))
      ?.replace(/^\^?\((?:\?:)?([^()]*)\)\$?$/, '$1')
      .replace(/\([^()]*\)/g, (group) => group.replaceAll('|', ' '));
    const parts = whole?.split('|') ?? selector?.split(/,(?![^[(]*[\])])/) ?? [];
    if (parts.length > 1) return parts.map((part) => spaced(part.replace(/\\\w/g, ' ')));
  }
  return [];
}

function alternativesOf(claim: Value, wanted = true): Alternative[] {
  if (claim.kind === 'not') {
    const inner = alternativesOf(claim.operand, !wanted);
    return claim.label && inner.length === 1 && wanted && namesTrouble(spaced(claim.label))
      ? [fromWords(spaced(claim.label), claim)]
      : inner;
  }
  if (claim.kind === 'binary') {
    const { operator, left, right } = claim;
    if (operator === (wanted ? '||' : '&&')) return [...alternativesOf(left, wanted), ...alternativesOf(right, wanted)];
    if (right.kind === 'constant' && typeof right.value === 'boolean' && /^[=!]=/.test(operator))
      return alternativesOf(left, wanted === (right.value === operator.startsWith('=')));
    const status = operator.startsWith('==') && /status|code/.test(wordsOf(left)) ? numberOf(right) : undefined;
    if (wanted && status && status >= 200)
      return [
        { words: status < 400 ? 'ok' : String(status), value: claim, tone: status < 400 ? 'success' : 'trouble' },
      ];
    if (wanted && /^==/.test(operator) && stringOf(right))
      return [fromWords(spaced(`${claim.label ?? ''} ${stringOf(right)}`), claim)];
    if (wanted && left.kind === 'binary' && left.operator === '+' && /^>/.test(operator))
      return [left.left, left.right].map((side) => fromWords(wordsOf(side), side));
  }
  const [only, second] = unknownsOf(claim);
  const isPresent = saysPresent(claim) === wanted;
  const spelled =
    only &&
    !second &&
    isPresent &&
    (typeOf(only) === 'boolean' || (claim.kind === 'binary' && claim.operator.startsWith('>')))
      ? spelledAlternatives(only)
      : [];
  if (spelled.length > 0) return spelled.map((words) => fromWords(words, claim));
  const searched = only?.kind === 'term' && only.name === 'contains' ? only.args?.[0] : undefined;
  const words = searched ? `${spaced(claim.label ?? '')} ${wordsOf(searched)}` : wordsOf(claim);
  if (isPresent) return [fromWords(words, claim)];
  const isNamedTrouble = wanted && claim.label !== undefined && namesTrouble(spaced(claim.label));
  return [{ words, value: claim, tone: isNamedTrouble ? 'trouble' : namesTrouble(words) ? 'success' : 'absence' }];
}

function acceptsBoth(alternatives: Alternative[], title: string): boolean {
  if (ALLOWS_SEVERAL.test(spaced(title))) return false;
  const expectsTrouble = EXPECTS_TROUBLE.test(spaced(title));
  const successes = alternatives.filter(
    ({ tone, words, value }) =>
      tone === 'success' &&
      // Words that cannot be read may be another spelling of the trouble.
      !NOT_ENGLISH.test(words) &&
      !/\b(warnings?|issues?)\b/.test(words) &&
      !/^(not|never) \w+( \w+)?ed$/.test(words) &&
      natureOf(value) !== 'setting' &&
      (!expectsTrouble || SUCCESS.test(words.replace(/\bdata test ?id\b/g, ''))),
  );
  const isEmptyCount = ({ value }: Alternative): boolean => unknownsOf(value).some((part) => typeOf(part) === 'count');
  return successes.some((success) =>
    alternatives.some((other) => {
      if (other.tone !== 'absence') return other.tone === 'trouble';
      // "Hidden or disabled" is two spellings of one outcome; "absent or correct" is not.
      return (
        saysPresent(success.value) &&
        !expectsTrouble &&
        (isEmptyCount(other) ||
          (elementOf(unknownsOf(other.value)[0]) !== undefined && shareSubject(success.value, other.value)))
      );
    }),
  );
}

/** A cheap look that spares most claims the weighing of their words. */
const mayHaveAlternatives = (claim: Value): boolean =>
  everyPart(claim).some((part) => {
    if (part.kind === 'binary') return /^(\|\||&&|\+)$/.test(part.operator);
    if (part.kind === 'term') return part.name === 'or';
    return part.kind === 'regex' ? part.source.includes('|') : /[,|]/.test(stringOf(part) ?? '');
  });

/** A catch that lets only certain errors through chooses among failures. */
const isAboutCaughtError = ({ style, claim }: Assertion): boolean =>
  style === 'guard' && unknownsOf(claim).every((value) => /^(e|err|error)$/.test(chainOf(value)[0]?.name ?? ''));

/** Whatever an error message may say, it says that something failed. */
function isAboutErrorText({ claim }: Assertion): boolean {
  const [only, second] = unknownsOf(claim);
  const element = elementOf(only);
  return (
    !second && element !== undefined && spelledAlternatives(element).length === 0 && /\berror\b/.test(wordsOf(element))
  );
}

export const claimAcceptsBoth = (assertion: Assertion, title: string): boolean =>
  assertion.style !== 'unresolved' &&
  mayHaveAlternatives(assertion.claim) &&
  !isAboutCaughtError(assertion) &&
  !isAboutErrorText(assertion) &&
  acceptsBoth(alternativesOf(assertion.claim), title);

/** For a condition on the screen: the side on which the feature shows nothing or has failed. */
export function troubledSide(test: Value): 'then' | 'otherwise' {
  return alternativesOf(test).every(({ tone }) => tone !== 'success') ? 'then' : 'otherwise';
}

/** Whether an assertion is satisfied by an empty or failed state. */
export const assertsTrouble = ({ claim, style }: Assertion): boolean =>
  style !== 'unresolved' &&
  alternativesOf(claim).every(
    ({ tone, value }) =>
      tone === 'trouble' || (tone === 'absence' && unknownsOf(value).some((part) => typeOf(part) === 'count')),
  );

/** Whether an assertion says that a call gave no result. */
export function expectsNothing({ claim, at }: Assertion): boolean {
  const inner = claim.kind === 'not' ? claim.operand : claim;
  if (inner.kind === 'term') return inner !== claim && !inner.type && at.module.language !== 'swift';
  if (inner.kind !== 'binary' || inner.right.kind !== 'constant' || (inner.right.value ?? null) !== null) return false;
  return inner.operator.startsWith(inner === claim ? '==' : '!=');
}
