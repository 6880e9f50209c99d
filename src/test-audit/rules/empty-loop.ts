import { natureOf } from '../meaning.js';
import { chainOf } from '../values.js';
import { escapesOf, hitAt, isSwiftTest, type Rule } from './rule.js';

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
        return { ...hit, severity: isSetUp ? 'note' : 'error' };
      }),
};
