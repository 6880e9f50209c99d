import { unknownsOf } from '../logic.js';
import { eventsOf, isWrittenIn, type Assertion, type Test } from '../model.js';
import { pathsOf } from '../paths.js';
import { everyPart, keyOf, typeOf, type Value } from '../values.js';
import { realAssertion } from './rewrites.js';
import { checksTypes, hitAt, type Rule } from './rule.js';

/** Where equality or caching is the feature, that a value equals itself is a real claim. */
const TESTS_EQUALITY =
  /equatable|hashable|identifiable|comparable|reflexiv|equality|\bsame\b|cache|memoi[sz]|consisten|singleton/i;

const comparesWithItself = (claim: Value): boolean =>
  everyPart(claim).some((part) => part.kind === 'binary' && keyOf(part.left) === keyOf(part.right));

function reasonFor({ claim, vacuous }: Assertion): string {
  if (vacuous === 'uncalled') return 'No matcher is called, so nothing is checked.';
  const unknowns = unknownsOf(claim);
  const parts = everyPart(claim);
  if (unknowns.length === 0)
    return "It checks only constants or the test's own mock, which no change to the app can affect.";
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

/** A helper that checks its argument is not at fault when one caller passes a string or object that it has just built. */
function checksOwnArgument(test: Test, assertion: Assertion): boolean {
  const unknowns = unknownsOf(assertion.claim);
  return (
    !isWrittenIn(test, assertion) &&
    pathsOf(test).sure.size > 0 &&
    unknowns.length > 0 &&
    unknowns.every(({ kind }) => kind === 'template' || kind === 'object' || kind === 'list')
  );
}

export const alwaysTrue: Rule = {
  name: 'always-true',
  severity: 'error',
  about: 'An assertion that cannot fail.',
  checkTest: (test) =>
    eventsOf(test.events, 'assertion')
      .filter(({ vacuous, style }) => (vacuous === 'always-true' || vacuous === 'uncalled') && style !== 'wait')
      .filter(({ claim }) => !(unknownsOf(claim)[0]?.kind === 'closure' && checksTypes(test)))
      .filter((assertion) => !checksOwnArgument(test, assertion))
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
