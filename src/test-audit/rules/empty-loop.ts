import { natureOf } from '../meaning.js';
import { chainOf, everyPart, type Value } from '../values.js';
import { isUiTest, picksCases } from './purpose.js';
import { escapesOf, hitAt, isSwiftTest, type Rule } from './rule.js';

/** As against a list that a helper works out from the test's own data. */
const comesFromApp = (list: Value): boolean =>
  list.kind === 'list' ||
  everyPart(list).some(
    (part) => part.kind === 'term' && (/^(app|unresolved)$/.test(part.origin) || part.source !== undefined),
  );

export const emptyLoop: Rule = {
  name: 'empty-loop',
  severity: 'error',
  about: 'Every assertion is about the items of a list that may be empty.',
  checkTest: (test) =>
    escapesOf(test, 'empty-loop')
      .slice(0, 1)
      .map(({ cause }) => {
        const list = (cause.kind === 'loop' && cause.over.label) || '<list>';
        const fix = isSwiftTest(test)
          ? `XCTAssertEqual(${list}.count, <expected>)`
          : `expect(${list}).toHaveLength(<expected>)`;
        // A list read from an object that the test has set up is seldom the thing under test.
        const isSetUp =
          cause.kind === 'loop' &&
          natureOf(cause.over) !== 'screen' &&
          chainOf(cause.over).filter(
            ({ args, name }) => args && !/^(json|map|filter|flatMap|entries|keys|values)$/.test(name),
          ).length > 1;
        const hit = hitAt(
          cause,
          'Only the items of this list are checked, so the test passes when it is empty.',
          `Assert its size first: ${fix}`,
        );
        const isFromApp = cause.kind === 'loop' && (isUiTest(test) || comesFromApp(cause.over));
        return { ...hit, severity: isFromApp && !isSetUp && !picksCases(test, cause) ? 'error' : 'note' };
      }),
};
