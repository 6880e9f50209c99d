import { textAt } from '../../syntax/syntax.js';
import { contains, eventsOf } from '../model.js';
import type { Rule } from './rule.js';

export const missingAwait: Rule = {
  name: 'missing-await',
  severity: 'warning',
  about: 'A retrying assertion, or a promise that asserts, is not awaited.',
  checkTest(test) {
    const dropped = eventsOf(test.events, 'assertion').flatMap(({ notAwaited, via }) =>
      notAwaited ? [[notAwaited.span, { at: notAwaited, via }] as const] : [],
    );
    return [...new Map(dropped).values()].map(({ at, via }) => ({
      at,
      via: via.filter((call) => !contains(at, call)),
      message: 'The test can end before this assertion is decided.',
      fix: `await ${textAt(at).slice(0, 120)}`,
    }));
  },
};
