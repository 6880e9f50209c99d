import { disabledAt } from '../paths.js';
import type { Rule } from './rule.js';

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
      })),
};
