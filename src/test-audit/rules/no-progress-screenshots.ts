import { round } from '../../support/words.js';
import { eventsOf, siteOf } from '../model.js';
import { longWaits } from './long-timeout.js';
import type { Rule } from './rule.js';

export const noProgressScreenshots: Rule = {
  name: 'no-progress-screenshots',
  severity: 'warning',
  about: 'A test that documents itself in screenshots waits long without taking any.',
  isForJourneys: true,
  checkTest(test, { maxTimeoutSeconds }) {
    if (eventsOf(test.events, 'screenshot').length === 0) return [];
    const pictured = eventsOf(test.events, 'loop').filter(({ body }) => eventsOf(body, 'screenshot').length > 0);
    return longWaits(test.events, maxTimeoutSeconds)
      .filter(
        (wait) =>
          !pictured.some(
            (loop) => eventsOf(loop.body, 'wait').includes(wait) || siteOf(test, loop).span === siteOf(test, wait).span,
          ),
      )
      .map((wait) => ({
        at: siteOf(test, wait),
        message: `Up to ${round(wait.seconds ?? 0)} s may pass here with no screenshot, so the journey shows a frozen screen.`,
        fix: "Wait in a loop of short waits with a picture in each, as the screenshot helper's waitWithProgress does.",
      }));
  },
};
