import { textAt } from '../../syntax/syntax.js';
import { natureOf } from '../meaning.js';
import type { Event, Test } from '../model.js';
import { isWrittenIn } from '../model.js';
import { dependsOnApp, picksCases } from './purpose.js';
import { realAssertion } from './rewrites.js';
import { escapesOf, hitAt, type Hit, type Rule } from './rule.js';

function hitFor(test: Test, cause: Event): Hit {
  if (cause.kind === 'branch')
    return hitAt(
      cause,
      'One side of this condition checks nothing, and no other assertion is sure to run, so the test passes when the feature is missing.',
      `Replace the condition with an assertion: ${realAssertion(test, cause.test, 'presence')}`,
    );
  if (cause.kind === 'callback')
    return hitAt(
      cause,
      'The only assertions are in a callback that nothing waits for, so the test passes when it never runs.',
      'Wait for the callback, with a promise or an expectation, and assert on what it gave.',
    );
  return hitAt(
    cause,
    'The only assertions are in the catch, so the test passes when nothing is thrown.',
    'Use the assertion for throwing: expect(…).toThrow(), assert.throws or XCTAssertThrowsError.',
  );
}

function isCertain(test: Test, cause: Event): boolean {
  if (cause.kind === 'branch') return dependsOnApp(test, cause.test) && !picksCases(test, cause);
  // A helper's catch may be there to forbid one error.
  if (cause.kind === 'try' && !isWrittenIn(test, cause)) return false;
  // A test that must be told that it is done, or that fails on success, does not pass when nothing is thrown.
  return (
    cause.kind !== 'try' ||
    !/\b(done|fail|\w+Done)\b/.test(
      textAt(test.at)
        .replace(/^.*/, '')
        .replace(/(['"`]).*?\1/g, ''),
    )
  );
}

export const guardedAssertions: Rule = {
  name: 'guarded-assertions',
  severity: 'error',
  about: 'Every assertion is behind a condition that is false when the feature is missing.',
  checkTest: (test) =>
    escapesOf(test, 'guard', 'only-on-error', 'never-called')
      .filter(
        ({ reason, assertions }) =>
          reason !== 'only-on-error' || assertions.some(({ style }) => style !== 'unresolved'),
      )
      // A shared helper guards for reasons of its own.
      .filter(({ cause }) => cause.kind !== 'branch' || natureOf(cause.test) === 'screen' || isWrittenIn(test, cause))
      .slice(0, 1)
      .map(({ cause }) => ({ ...hitFor(test, cause), severity: isCertain(test, cause) ? 'error' : 'note' })),
};
