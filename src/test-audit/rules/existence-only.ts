import { spaced } from '../../support/words.js';
import { unknownsOf } from '../logic.js';
import { elementOf, natureOf, wordsOf } from '../meaning.js';
import { siteOf, type Assertion, type Test } from '../model.js';
import { finalAssertions, reachOf } from '../reach.js';
import { realAssertion } from './rewrites.js';
import type { Rule } from './rule.js';

const HOLDS_CONTENT =
  /\b(results?|lists?|listitem|rows?|cells?|items?|transcript|messages?|content|output|total|count|value|preview|summary|entries|tables?|price)\b/;
const PROMISES_CONTENT = /\b(finds?|filters?|sorts?|calculates?|correct\w*|contains?|lists|search(es)?|transcri\w+)\b/;

const ASKS_FOR_PRESENCE =
  /\b(renders?|buttons?|icons?|exists?|visible|present|placeholder|skeleton|spinner|loading|empty|component|mounts?)\b/;

/** Elsewhere the element is mostly found by the very thing that the test means to check. */
const contentIsThePoint = (test: Test, { claim, style }: Assertion): boolean =>
  style === 'explicit' &&
  natureOf(claim) === 'screen' &&
  HOLDS_CONTENT.test(wordsOf(elementOf(unknownsOf(claim)[0]) ?? claim)) &&
  PROMISES_CONTENT.test(spaced(test.title));

export const existenceOnly: Rule = {
  name: 'existence-only',
  severity: 'warning',
  about: 'Only the presence of an element is checked, where its content is the point.',
  checkTest(test) {
    if (reachOf(test) !== 'existence') return [];
    if (ASKS_FOR_PRESENCE.test(spaced(test.title))) return [];
    const final = finalAssertions(test);
    const assertion =
      final.findLast(({ claim }) => HOLDS_CONTENT.test(wordsOf(claim)) && !/\bbuttons?\b/.test(wordsOf(claim))) ??
      (PROMISES_CONTENT.test(spaced(test.title)) ? final.at(-1) : undefined);
    return assertion
      ? [
          {
            at: siteOf(test, assertion),
            message: 'This checks that the element is there and never what it holds, so wrong or empty content passes.',
            fix: realAssertion(test, assertion.claim),
            severity: contentIsThePoint(test, assertion) ? 'warning' : 'note',
          },
        ]
      : [];
  },
};
