import { textAt } from '../../syntax/syntax.js';
import { natureOf, wordsOf } from '../meaning.js';
import { flatten, isWrittenIn, siteOf, type Assertion } from '../model.js';
import { pathsOf } from '../paths.js';
import { NOTHING } from '../values.js';
import { isNamedInTitle } from './purpose.js';
import { realAssertion } from './rewrites.js';
import { bypassesOf, hitAt, type Rule } from './rule.js';

const INTERRUPTION = /\b(cookies?|consent|onboarding|tour|tips?|promo|newsletter|dismiss|got it|not now|springboard)\b/;
const REQUIRES_ERROR = /(?<!not)\.(toThrow\w*|rejects|throws?)\b|XCTAssertThrowsError|#expect\(throws:/;

export const optionalAssertion: Rule = {
  name: 'optional-assertion',
  severity: 'warning',
  about: 'An assertion can be missed, in a test that has other real ones.',
  checkTest(test) {
    const sure = [...pathsOf(test).sure];
    if (sure.length === 0 || sure.some(({ counts }) => counts)) return [];
    const events = flatten(test.events);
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
        const goesOn = sure.some((other) => events.indexOf(other) > events.indexOf(cause));
        // A catch that notes that it ran is sound, since the note is checked.
        if (cause.kind === 'try' && cause.recorded && goesOn) return [];
        // So is one that looks closer at an error which the test has already required.
        if (cause.kind === 'try' && sure.some(({ at }) => REQUIRES_ERROR.test(textAt(at)))) return [];
        // What is beside the test's point, and followed by a real check, may well be optional.
        const matters =
          !goesOn ||
          own.some(
            ({ claim }) => isNamedInTitle(test, claim) && !sure.some((other) => isNamedInTitle(test, other.claim)),
          );
        if (
          own.length === 0 ||
          !matters ||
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
        // A condition on data is as often the test's own case, or a narrowing of types.
        const isOnData =
          cause.kind !== 'try' &&
          natureOf(cause.kind === 'loop' ? cause.over : cause.kind === 'branch' ? cause.test : NOTHING) !== 'screen';
        const hit = hitAt(
          cause,
          `The assertion on line ${own[0] && siteOf(test, own[0]).span.line} does not run ${when}, and the test still passes.`,
          fix,
        );
        return { ...hit, severity: isOnData || (cause.kind === 'try' && goesOn) ? 'note' : 'warning' };
      },
    );
  },
};
