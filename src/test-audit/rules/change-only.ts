import { shareSubject } from '../meaning.js';
import { pathsOf } from '../paths.js';
import { realAssertion } from './rewrites.js';
import { hitAt, type Rule } from './rule.js';

export const changeOnly: Rule = {
  name: 'change-only',
  severity: 'note',
  about: 'A value is checked to have changed, and not what it became.',
  checkTest(test) {
    const sure = [...pathsOf(test).sure];
    return sure
      .filter(
        (assertion, index) =>
          assertion.depth === 'change' &&
          !sure
            .slice(Math.max(0, index - 1))
            .some(({ depth, claim }) => depth === 'content' && shareSubject(claim, assertion.claim)),
      )
      .map((assertion) =>
        hitAt(
          assertion,
          'Any change passes this, including one to an error or to nothing.',
          realAssertion(test, assertion.claim),
        ),
      );
  },
};
