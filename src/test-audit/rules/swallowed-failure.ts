import { eventsOf, flatten, isWrittenIn, type Assertion, type Attempt, type Event, type Test } from '../model.js';
import { pathsOf } from '../paths.js';
import { isNamedInTitle } from './purpose.js';
import { bypassesOf, escapesOf, hitAt, isSwiftTest, type Rule } from './rule.js';

/** A helper that is expected to fail here, after which the test checks what its failing brought about. */
function isMeantToFail(test: Test, attempt: Attempt): boolean {
  const hasOwnAssertion = eventsOf(attempt.body, 'assertion').some(({ via }) => via.length === attempt.via.length);
  const events = flatten(test.events);
  const { sure } = pathsOf(test);
  return (
    !hasOwnAssertion &&
    events.slice(events.indexOf(attempt)).some((event) => event.kind === 'assertion' && sure.has(event))
  );
}

/** The test goes on to state its result, and no check on the content that its title names is lost. */
function isIncidental(test: Test, attempt: Event, lost: Assertion[]): boolean {
  const events = flatten(test.events);
  const goesOn = [...pathsOf(test).sure].some(
    (other) => other.style === 'explicit' && events.indexOf(other) > events.indexOf(attempt),
  );
  return goesOn && !lost.some(({ claim, depth }) => isNamedInTitle(test, claim) && depth !== 'existence');
}

/** A helper that catches only its own waits is not the fault, where the test has assertions that something else lets slip. */
const isHelpersRetry = (test: Test, { cause, assertions }: { cause: Event; assertions: Assertion[] }): boolean =>
  !isWrittenIn(test, cause) &&
  !assertions.some(({ style }) => style === 'explicit') &&
  escapesOf(test, 'guard', 'exit', 'skip').some((escape) => isWrittenIn(test, escape.cause));

export const swallowedFailure: Rule = {
  name: 'swallowed-failure',
  severity: 'error',
  about: "A catch discards an assertion's failure.",
  checkTest(test) {
    const escapes = new Set(escapesOf(test, 'swallowed').map(({ cause }) => cause));
    const retries = eventsOf(test.events, 'loop').flatMap((loop) =>
      loop.over.kind === 'list' || loop.mayBeEmpty ? [] : eventsOf(loop.body, 'try'),
    );
    // Catching a wait is a way to ask whether something is there, and a catch that keeps the outcome may be checked later.
    const isLost = ({ cause, assertions }: ReturnType<typeof bypassesOf>[number]): boolean =>
      cause.kind === 'try' &&
      !cause.recorded &&
      !retries.includes(cause) &&
      !isMeantToFail(test, cause) &&
      assertions.some(
        ({ style, via }) =>
          (style === 'explicit' || style === 'guard') && (via.length === cause.via.length || isWrittenIn(test, cause)),
      );
    const fix = isSwiftTest(test)
      ? 'Mark the test `throws` and drop the do/catch, or end the catch with XCTFail("\\(error)").'
      : 'Remove the catch, or end it with `throw error`.';
    return bypassesOf(test, 'swallowed')
      .filter((bypass) => escapes.has(bypass.cause) || isLost(bypass))
      .filter((bypass) => !isHelpersRetry(test, bypass))
      .map(({ cause, assertions }) => ({
        ...hitAt(cause, 'A failure here is caught and dropped, so the test goes on to pass.', fix),
        severity: !escapes.has(cause) && isIncidental(test, cause, assertions) ? 'note' : 'error',
      }));
  },
};
