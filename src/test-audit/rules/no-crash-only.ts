import { spaced } from '../../support/words.js';
import { textAt } from '../../syntax/syntax.js';
import { wordsOf } from '../meaning.js';
import { eventsOf } from '../model.js';
import { pathsOf } from '../paths.js';
import { realAssertion } from './rewrites.js';
import { hitAt, type Rule } from './rule.js';

const LOGGED = /\b(errors|fatal|crash\w*|exceptions|console)\b/;
/** Where a page is only opened, that it loads cleanly is the feature. */
const ONLY_OPENS = /^(goto|visit|reload|launch)$/;
const IS_EMPTY = /\[\]|\b0\b|isEmpty/;

export const noCrashOnly: Rule = {
  name: 'no-crash-only',
  severity: 'warning',
  about: 'The test drives the app, and checks only that no error was logged.',
  checkTest(test) {
    const sure = [...pathsOf(test).sure];
    const [first] = sure;
    if (
      !first ||
      eventsOf(test.events, 'action').every(({ name }) => ONLY_OPENS.test(name)) ||
      /\b(errors?|crash\w*|throw\w*|console)\b/.test(spaced(test.title))
    )
      return [];
    const isQuietOnly = sure.every(
      ({ claim, at }) => LOGGED.test(`${wordsOf(claim)} ${spaced(textAt(at))}`) && IS_EMPTY.test(textAt(at)),
    );
    return isQuietOnly
      ? [
          hitAt(
            first,
            'A feature that does nothing logs no error either, so this passes without it.',
            `Also assert the result: ${realAssertion(test)}`,
          ),
        ]
      : [];
  },
};
