import { textAt } from '../../syntax/syntax.js';
import { natureOf } from '../meaning.js';
import { cannotFail, eventsOf, flatten, siteOf, type Test } from '../model.js';
import { pathsOf } from '../paths.js';
import { promisesResult } from './purpose.js';
import { realAssertion } from './rewrites.js';
import { checksTypes, hitAt, isSwiftTest, type Hit, type Rule } from './rule.js';

/** XCTest runs any method named test…, also a control's action or the stand-in for one that older systems lack. */
function isThereForTheCompiler(test: Test): boolean {
  if (!isSwiftTest(test) || test.events.length > 0) return false;
  const name = test.path.at(-1)?.replace(/\W/g, '');
  const { text } = test.at.module;
  const hasTwin = (text.match(new RegExp(`func ${name}\\(`, 'g')) ?? []).length > 1 && /#if|@available/.test(text);
  return hasTwin || new RegExp(`#selector\\((\\w+\\.)?${name}\\b`).test(text);
}

function hitsIn(test: Test): Hit[] {
  const { sure, bypassed, eitherOutcome, unavoidable } = pathsOf(test);
  const assertions = eventsOf(test.events, 'assertion');
  if (sure.size + bypassed.size + eitherOutcome.size + unavoidable.size > 0 || assertions.some(cannotFail)) return [];
  // A unit test that calls throwing code checks that it does not throw.
  if (test.events.some(({ kind }) => kind === 'may-throw') && eventsOf(test.events, 'action').length === 0) return [];
  // An assertion that is written there and was not met is in a callback that could not be followed.
  const hasUnmet =
    assertions.length === 0 && /^[^/\n]*(?<![.\w])(expect|assert\w*|XCTAssert\w*)[(.]/m.test(textAt(test.at));
  // In Swift, a body that only declares types is a test of what compiles.
  const onlyDeclares =
    isSwiftTest(test) && /^\s*(struct|class|enum|protocol) /m.test(textAt(test.at)) && test.events.length === 0;
  const checksAfterwards = flatten(test.teardown).some(
    (event) => event.kind === 'fail' || (event.kind === 'assertion' && event.style !== 'wait' && !event.vacuous),
  );
  if (eventsOf(test.events, 'action').length === 0 && checksAfterwards) return [];
  if (checksTypes(test) || hasUnmet || onlyDeclares || isThereForTheCompiler(test)) return [];
  const [hollow] = assertions;
  const branch = eventsOf(test.events, 'branch').find(
    ({ then, otherwise }) => eventsOf([...then, ...otherwise], 'screenshot').length > 0,
  );
  const fix = `Assert the result: ${realAssertion(test, hollow?.claim ?? branch?.test)}`;
  if (hollow?.vacuous === 'repeats-guard')
    return [
      {
        ...hitAt(
          hollow,
          'This only repeats the condition that it stands behind, and nothing else is asserted, so the test passes when the feature is missing.',
          fix,
        ),
        // Whatever its title, a test that looks for a thing on screen means to check that thing.
        ...(natureOf(hollow.claim) === 'screen' && { severity: 'error' }),
      },
    ];
  if (hollow)
    return [
      hitAt(
        hollow,
        hollow.vacuous
          ? 'Only the page or app as a whole is checked, which is there without the feature.'
          : 'The only check is a wait that success and failure both satisfy.',
        fix,
      ),
    ];
  if (branch)
    return [
      {
        at: siteOf(test, branch),
        message: 'Whichever way this goes, the test only takes a picture; it asserts nothing.',
        fix,
      },
    ];
  return [
    {
      at: test.at,
      message: 'This test asserts nothing, so it passes whatever the result is, unless something throws.',
      fix,
    },
  ];
}

export const noAssertion: Rule = {
  name: 'no-assertion',
  severity: 'error',
  about: 'The test has no assertion that says anything about the feature.',
  checkTest: (test) => hitsIn(test).map((hit) => ({ severity: promisesResult(test) ? 'error' : 'note', ...hit })),
};
