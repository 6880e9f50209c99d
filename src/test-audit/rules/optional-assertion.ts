import { textAt } from '../../syntax/syntax.js';
import { wordsOf } from '../meaning.js';
import { isWrittenIn, siteOf, type Assertion } from '../model.js';
import { pathsOf } from '../paths.js';
import { realAssertion } from './rewrites.js';
import { bypassesOf, hitAt, type Rule } from './rule.js';

const INTERRUPTION = /\b(cookies?|consent|onboarding|tour|tips?|promo|newsletter|dismiss|got it|not now|springboard)\b/;

export const optionalAssertion: Rule = {
  name: 'optional-assertion',
  severity: 'warning',
  about: 'An assertion can be missed, in a test that has other real ones.',
  checkTest(test) {
    const sure = [...pathsOf(test).sure];
    if (sure.length === 0 || sure.some(({ counts }) => counts)) return [];
    const isOwnCheck = (assertion: Assertion): boolean =>
      assertion.style === 'explicit' &&
      (isWrittenIn(test, assertion) ||
        /^(await |try )*[\w.]*(assert|verify|expect|check)/i.test(textAt(siteOf(test, assertion))));
    return bypassesOf(test, 'guard', 'exit', 'skip', 'empty-loop', 'only-on-error').flatMap(
      ({ cause, reason, assertions }) => {
        // Checking that a dismissed banner went away is part of dismissing it.
        const own = assertions.filter(
          (assertion) => isOwnCheck(assertion) && !(reason === 'guard' && assertion.depth === 'absence'),
        );
        if (
          own.length === 0 ||
          (cause.kind === 'branch' && reason === 'guard' && INTERRUPTION.test(wordsOf(cause.test)))
        )
          return [];
        const when =
          cause.kind === 'loop'
            ? 'when this list is empty'
            : cause.kind === 'try'
              ? 'when nothing is thrown'
              : 'on one side of this condition';
        const fix =
          cause.kind === 'branch'
            ? `Assert the condition instead: ${realAssertion(test, cause.test, 'presence')}`
            : cause.kind === 'loop'
              ? "Assert the list's size first."
              : 'Assert that it throws.';
        return hitAt(
          cause,
          `The assertion on line ${own[0] && siteOf(test, own[0]).span.line} does not run ${when}, and the test still passes.`,
          fix,
        );
      },
    );
  },
};
