import { unknownsOf } from '../logic.js';
import { eventsOf, type Assertion } from '../model.js';
import { everyPart, keyOf, typeOf, type Value } from '../values.js';
import { realAssertion } from './rewrites.js';
import { hitAt, type Rule } from './rule.js';

/** Where equality is the feature, that a value equals itself is a real claim. */
const TESTS_EQUALITY = /equatable|hashable|identifiable|comparable|reflexiv|equality/i;

const comparesWithItself = (claim: Value): boolean =>
  everyPart(claim).some((part) => part.kind === 'binary' && keyOf(part.left) === keyOf(part.right));

function reasonFor({ claim, vacuous }: Assertion): string {
  if (vacuous === 'uncalled') return 'No matcher is called, so nothing is checked.';
  const unknowns = unknownsOf(claim);
  const parts = everyPart(claim);
  if (unknowns.length === 0) return 'It checks only constants, which no change to the app can affect.';
  if (
    parts.some(
      (part) => part.kind === 'binary' && part.operator === '||' && part.right.kind === 'constant' && part.right.value,
    )
  )
    return 'Its fallback is a true constant, so it holds whatever the app does.';
  if (unknowns.some(({ kind }) => kind === 'promise'))
    return 'It checks a promise that was not awaited, and a promise is always there.';
  if (unknowns.some((value) => typeOf(value) === 'locator'))
    return 'It checks the lazy query itself, which exists whether or not its element does.';
  if (comparesWithItself(claim)) return 'It compares a value with itself.';
  if (unknowns.some((value) => typeOf(value) === 'count')) return 'Every possible count meets this bound.';
  if (parts.some((part) => (part.kind === 'binary' && /^(\|\||&&)$/.test(part.operator)) || part.kind === 'choice'))
    return 'It accepts a value and its opposite.';
  return 'The API guarantees a value of this type whatever the app does.';
}

export const alwaysTrue: Rule = {
  name: 'always-true',
  severity: 'error',
  about: 'An assertion that cannot fail.',
  checkTest: (test) =>
    eventsOf(test.events, 'assertion')
      .filter(({ vacuous, style }) => (vacuous === 'always-true' || vacuous === 'uncalled') && style !== 'wait')
      .filter(
        (assertion) =>
          !(
            comparesWithItself(assertion.claim) &&
            TESTS_EQUALITY.test(test.title) &&
            unknownsOf(assertion.claim).length > 0
          ),
      )
      .map((assertion) =>
        hitAt(assertion, `This cannot fail. ${reasonFor(assertion)}`, realAssertion(test, assertion.claim)),
      ),
};
