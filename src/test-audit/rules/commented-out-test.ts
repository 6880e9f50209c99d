import type { Rule } from './rule.js';

const TEST =
  /^\s*((test|it)(\.\w+)?\(\s*(['"`]).*\4\s*,\s*(async\b|\(|function\b)|(@Test.*)?func test\w*\(\).*\{|@Test\b.*\bfunc )/m;

export const commentedOutTest: Rule = {
  name: 'commented-out-test',
  severity: 'warning',
  about: 'A test is commented out.',
  checkFiles: (files) =>
    files.flatMap(({ module }) =>
      module.comments
        // Documentation comments hold examples.
        .filter(({ text, start }) => TEST.test(text) && !/^\/(\*\*|\/\/)/.test(module.text.slice(start, start + 3)))
        .map((span) => ({
          at: { module, span },
          message: 'This test is commented out, so no report shows that it is missing.',
          fix: 'Restore it, or delete it.',
        })),
    ),
};
