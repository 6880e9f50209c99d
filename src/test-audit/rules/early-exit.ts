import { textAt } from '../../syntax/syntax.js';
import { natureOf } from '../meaning.js';
import { isWrittenIn } from '../model.js';
import { dependsOnApp, picksCases } from './purpose.js';
import { realAssertion } from './rewrites.js';
import { escapesOf, hitAt, type Hit, type Rule } from './rule.js';

const SAYS_PLATFORM =
  /(\/\/|XCTSkip\().*\b(platform|simulator|unsupported|not supported|[a-z]*OS\b|Windows|Linux|CI\b)/;

export const earlyExit: Rule = {
  name: 'early-exit',
  severity: 'error',
  about: 'The test returns or skips when the feature is missing, before any real assertion.',
  checkTest: (test) =>
    escapesOf(test, 'exit', 'skip')
      .flatMap(({ cause, reason }): Hit[] => {
        if (cause.kind !== 'branch' || SAYS_PLATFORM.test(textAt(cause.at).slice(0, 300))) return [];
        if (!isWrittenIn(test, cause) && natureOf(cause.test) !== 'screen') return [];
        const nature = natureOf(cause.test);
        if (nature === 'setting') return [];
        const message = `The test ${reason === 'skip' ? 'is skipped' : 'returns'} here when the feature is missing, before anything is asserted, so it never fails for that.`;
        // A skip shows in the results, and what is not on screen may be a fact about the machine.
        const mayBeTheMachine = (reason === 'skip' && nature === 'data') || !dependsOnApp(test, cause.test);
        const severity = mayBeTheMachine || picksCases(test, cause) ? 'note' : 'error';
        return [{ ...hitAt(cause, message, `Fail instead: ${realAssertion(test, cause.test, 'presence')}`), severity }];
      })
      .slice(0, 1),
};
