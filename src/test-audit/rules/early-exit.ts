import { natureOf } from '../meaning.js';
import { realAssertion } from './rewrites.js';
import { escapesOf, hitAt, type Rule } from './rule.js';

export const earlyExit: Rule = {
  name: 'early-exit',
  severity: 'error',
  about: 'The test returns or skips when the feature is missing, before any real assertion.',
  checkTest: (test) =>
    escapesOf(test, 'exit', 'skip')
      .flatMap(({ cause, reason }) =>
        cause.kind === 'branch' && natureOf(cause.test) !== 'setting'
          ? hitAt(
              cause,
              `The test ${reason === 'skip' ? 'is skipped' : 'returns'} here when the feature is missing, before anything is asserted, so it never fails for that.`,
              `Fail instead: ${realAssertion(test, cause.test, 'presence')}`,
            )
          : [],
      )
      .slice(0, 1),
};
