import { unknownsOf } from './logic.js';
import { elementOf } from './meaning.js';
import { chainOf, keyOf, stringOf, type Value } from './values.js';

// Claims that look specific and are not, and one that looks empty and is not.

const ANY_TAG = /^(body|html|\*|div|span|p|main|#root|#app|body \*)$/;

export function isWholeApp(element: Value, isSwift: boolean): boolean {
  if (element.kind !== 'term') return false;
  if (!isSwift) return /^(body|html)$/.test(stringOf(element.args?.[0]) ?? '');
  return !element.base || (element.name === 'windows' && element.base.kind === 'term' && !element.base.base);
}

/** Every text, button or window of the app, with nothing to narrow it. */
function isAnyElement(element: Value | undefined): boolean {
  const links = chainOf(element).filter(({ type, base }) => type === 'locator' && base);
  const [only, second] = links;
  if (!only || second) return false;
  return only.args
    ? ANY_TAG.test(stringOf(only.args[0]) ?? '') && only.args.length === 1
    : /^(staticTexts|windows|otherElements|buttons|groups|images)$/.test(only.name);
}

const alternativesOf = (claim: Value): Value[] => {
  if (claim.kind !== 'binary') return [claim];
  if (claim.operator === '===' && keyOf(claim.right) === 'true') return alternativesOf(claim.left);
  return claim.operator === '||' ? [claim.left, claim.right].flatMap(alternativesOf) : [claim];
};

/** "The map is there, or any text is." */
export function fallsBackOnAnything(claim: Value): boolean {
  const alternatives = alternativesOf(claim);
  const isAnything = (alternative: Value): boolean => {
    const [only, second] = unknownsOf(alternative);
    const isPresence =
      alternative.kind === 'binary'
        ? /^>/.test(alternative.operator)
        : only?.kind === 'term' && only.name === 'exists' && only === alternative;
    return !second && isPresence && isAnyElement(elementOf(only));
  };
  return alternatives.length > 1 && alternatives.some(isAnything) && !alternatives.every(isAnything);
}

/** A Swift type may write its own `==`, so that a value of it equals itself is a claim about that. */
export function usesOwnEquality(claim: Value): boolean {
  if (claim.kind !== 'binary' || claim.operator !== '===') return false;
  const [made] = chainOf(claim.left).slice(-1);
  return (
    claim.left.kind === 'object' ||
    (made !== undefined &&
      !made.type &&
      made.origin !== 'builtin' &&
      (/^([A-Z]|init$)/.test(made.name) || made.origin === 'ambient'))
  );
}
