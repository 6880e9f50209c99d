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
        return hitAt(
          cause,
          'Only the items of this list are checked, so the test passes when it is empty.',
          `Assert its size first: ${fix}`,
        );
      }),
};
