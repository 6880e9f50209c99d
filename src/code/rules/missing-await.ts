import { eventsOf } from '../model.js';
import { textAt } from '../syntax.js';
import { hitAt, type Rule } from './rule.js';

export const missingAwait: Rule = {
  name: 'missing-await',
  severity: 'warning',
  about: 'A retrying assertion is not awaited.',
  checkTest: (test) =>
    eventsOf(test.events, 'assertion')
      .filter(({ notAwaited }) => notAwaited)
      .map((assertion) =>
        hitAt(
          assertion,
          'The test can end before this assertion is decided.',
          `await ${textAt(assertion.at).slice(0, 120)}`,
        ),
      ),
};
