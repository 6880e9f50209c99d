import { textAt } from '../../syntax/syntax.js';
import { disabledAt } from '../paths.js';
import type { Rule } from './rule.js';

/** An empty test whose title only says why its neighbours do not run on this machine. */
const IS_A_NOTICE = /\b(requires?|needs|skipped|not (available|set))\b.*\(\) *=> *\{\}\)$/i;

export const disabledTest: Rule = {
  name: 'disabled-test',
  severity: 'warning',
  about: 'A test is always skipped.',
  checkFiles: (files) =>
    files
      .flatMap(({ tests }) => tests.flatMap((test) => disabledAt(test) ?? []))
      .map((at) => ({
        at,
        message: 'This never runs, so it proves nothing.',
        fix: 'Turn it back on, or delete it and report the criterion as uncovered.',
        severity: IS_A_NOTICE.test(textAt(at)) ? 'note' : 'warning',
      })),
};
