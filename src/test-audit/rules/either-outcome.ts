import { isWrittenIn, type Event, type Test } from '../model.js';
import { pathsOf } from '../paths.js';
import { dependsOnApp } from './purpose.js';
import { realAssertion } from './rewrites.js';
import { hitAt, type Rule } from './rule.js';

/** Such as a stub that fails on purpose, in a test that has checks of its own. */
const isHelpersThrow = (test: Test, event: Event): boolean =>
  event.kind === 'assertion' && event.style === 'guard' && !isWrittenIn(test, event) && pathsOf(test).sure.size > 0;

export const eitherOutcome: Rule = {
  name: 'either-outcome',
  severity: 'error',
  about: 'Success and the empty or failed state are both accepted.',
  checkTest: (test) =>
    [...pathsOf(test).eitherOutcome]
      .filter((event) => !isHelpersThrow(test, event))
      .map((event) => {
        const about = event.kind === 'assertion' ? event.claim : event.kind === 'branch' ? event.test : undefined;
        const message = `${event.kind === 'assertion' ? 'This accepts' : 'Between them, the two sides accept'} both success and the empty or failed state, so the test passes with the feature broken.`;
        const hit = hitAt(
          event,
          message,
          `Arrange for one outcome and assert only that: ${realAssertion(test, about)}`,
        );
        return { ...hit, severity: event.kind === 'branch' && !dependsOnApp(test, event.test) ? 'note' : 'error' };
      }),
};
