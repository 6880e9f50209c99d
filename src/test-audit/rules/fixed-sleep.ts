import { round } from '../../support/words.js';
import type { Place } from '../../syntax/syntax.js';
import { eventsOf } from '../model.js';
import { chainOf, typeOf } from '../values.js';
import { isSwiftTest, type Rule } from './rule.js';

const isExplained = ({ module, span }: Place): boolean =>
  module.comments.some(({ line, start }) => line === span.line && start > span.start);

export const fixedSleep: Rule = {
  name: 'fixed-sleep',
  severity: 'warning',
  about: 'The test waits for a fixed time instead of a condition.',
  checkTest(test) {
    const events = [...test.setup, ...test.events];
    // A pause between two looks at a condition is polling.
    const polling = new Set(
      eventsOf(events, 'loop')
        .filter(({ body, over }) => over.kind === 'not' || eventsOf(body, 'exit').some(({ how }) => how !== 'continue'))
        .flatMap(({ body }) => eventsOf(body, 'wait')),
    );
    const fix = isSwiftTest(test)
      ? 'XCTAssertTrue(<element>.waitForExistence(timeout: 5))'
      : 'Wait for what the step needs, such as: await expect(<locator>).toBeVisible()';
    // A unit test may sleep to be slow on purpose, or under a fake clock.
    const drivesUi = eventsOf(events, 'action').some(
      ({ target }) => typeOf(target) === 'locator' || target?.label === 'page' || chainOf(target)[0]?.name === 'page',
    );
    return eventsOf(events, 'wait')
      .filter((wait) => wait.fixed && wait.seconds !== 0 && !polling.has(wait))
      .map(({ at, via, seconds, amount }) => ({
        at: amount?.passedAt ?? at,
        via,
        fix,
        severity: drivesUi && !isExplained(at) ? 'warning' : 'note',
        message: `A fixed sleep${seconds ? ` of ${round(seconds, 2)} s` : ''} is too long on a fast machine and too short on a slow one.`,
      }));
  },
};
