import type { Severity } from '../../../schemas/finding.js';
import { spaced } from '../../support/words.js';
import { textAt } from '../../syntax/syntax.js';
import { unknownsOf } from '../logic.js';
import { natureOf, shareSubject } from '../meaning.js';
import { cannotFail, eventsOf, isWrittenIn, type Assertion, type Test } from '../model.js';
import { pathsOf } from '../paths.js';
import { everyPart, keyOf, typeOf, type Value } from '../values.js';
import { isNamedInTitle, onlyMustSurvive, provedAfter } from './purpose.js';
import { realAssertion } from './rewrites.js';
import { checksTypes, hitAt, isSwiftTest, type Rule } from './rule.js';

/** Where equality or caching is the feature, that a value equals itself is a real claim. */
const TESTS_EQUALITY =
  /equatable|hashable|identifiable|comparable|reflexiv|equality|\bsame\b|cache|memoi[sz]|consisten|singleton/i;

const comparesWithItself = (claim: Value): boolean =>
  everyPart(claim).some((part) => part.kind === 'binary' && keyOf(part.left) === keyOf(part.right));

function reasonFor({ claim, vacuous }: Assertion): string {
  if (vacuous === 'uncalled') return 'No matcher is called, so nothing is checked.';
  if (vacuous === 'any-content')
    return 'It falls back on any text or window at all, which is there without the feature.';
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

const hasFallback = ({ claim, vacuous }: Assertion): boolean =>
  vacuous === 'any-content' || everyPart(claim).some((part) => part.kind === 'binary' && part.operator === '||');

const ASKS_FOR_A_TYPE = /\b(arrays?|types?|shape|structure|numbers?|numeric|strings?|booleans?)\b/;

/** "It is an array" does not stand in for "it has items", unless a type is all that the title asks for. */
const isBesideThePoint = (test: Test, { claim }: Assertion): boolean =>
  everyPart(claim).some((part) => part.kind === 'typeof' || (part.kind === 'term' && part.name === 'isArray')) &&
  !ASKS_FOR_A_TYPE.test(spaced(test.title));

/** It is an error where it is the only check on what the test or step is about. */
function severityOf(test: Test, assertion: Assertion): Severity {
  const { claim } = assertion;
  const { sure, bypassed } = pathsOf(test);
  const isConstant = unknownsOf(claim).length === 0;
  // Two reads of a property, kept in two variables, may be a test that it keeps its value.
  const [left, right] = claim.kind === 'binary' ? [claim.left, claim.right] : [];
  if (comparesWithItself(claim) && left?.label !== right?.label && natureOf(claim) === 'data') return 'note';
  // That a function compiles, or a constructor returns, may be all that is asked.
  const [made] = unknownsOf(claim);
  const isOnlyMade =
    made?.kind === 'closure' ||
    ((everyPart(claim).some((part) => typeOf(part) === 'object') || /instanceOf/i.test(textAt(assertion.at))) &&
      /\b(creat|init|instan|construct|defined)/i.test(spaced(test.title)));
  if (isOnlyMade) return 'note';
  // Code that is not followed, such as a component's, may have changed the object or be the awaited one's `then`.
  const code = textAt(assertion.at);
  const readsField = isConstant && /\(\w+\.\w+/.test(code) && eventsOf(test.events, 'action').length > 0;
  if (readsField || (comparesWithItself(claim) && /\(await /.test(code))) return 'note';
  // Where a message says what reaching this line shows, the line is only a marker.
  if (isConstant && /\(true, ['"]/.test(code) && !isSwiftTest(test)) return 'note';
  const isFiller = isConstant || (natureOf(claim) !== 'screen' && !hasFallback(assertion));
  if (sure.size === 0) return isFiller && bypassed.size === 0 && onlyMustSurvive(test) ? 'note' : 'error';
  const proved = provedAfter(test, assertion);
  if (isConstant) return proved.length > 0 || eventsOf(test.events, 'action').length === 0 ? 'note' : 'error';
  const later = proved.filter((other) => !isBesideThePoint(test, other));
  const stated = later.filter(({ style }) => style !== 'wait');
  if (later.some((other) => shareSubject(other.claim, claim) && (other.style !== 'wait' || !hasFallback(assertion))))
    return 'note';
  if (stated.length === 0) return 'error';
  const isItsSubject = isNamedInTitle(test, claim) && !stated.some((other) => isNamedInTitle(test, other.claim));
  const isOnScreen = natureOf(claim) === 'screen';
  return hasFallback(assertion) || (isItsSubject && isOnScreen) ? 'error' : 'note';
}

export const alwaysTrue: Rule = {
  name: 'always-true',
  severity: 'error',
  about: 'An assertion that cannot fail.',
  checkTest: (test) =>
    eventsOf(test.events, 'assertion')
      .filter((assertion) => cannotFail(assertion) && assertion.style !== 'wait')
      .filter((assertion) => !checksTypes(test) || hasFallback(assertion))
      .filter((assertion) => !checksOwnArgument(test, assertion))
      .filter(
        (assertion) =>
          !(
            comparesWithItself(assertion.claim) &&
            TESTS_EQUALITY.test(test.title) &&
            unknownsOf(assertion.claim).length > 0
          ),
      )
      .map((assertion) => ({
        ...hitAt(assertion, `This cannot fail. ${reasonFor(assertion)}`, realAssertion(test, assertion.claim)),
        severity: severityOf(test, assertion),
      })),
};
