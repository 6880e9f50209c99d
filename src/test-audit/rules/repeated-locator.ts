import { basename } from 'node:path';
import { groupBy, uniqueBy } from '../../support/lists.js';
import { listOf } from '../../support/words.js';
import { textAt } from '../../syntax/syntax.js';
import { eventsOf } from '../model.js';
import type { Rule } from './rule.js';

export const repeatedLocator: Rule = {
  name: 'repeated-locator',
  severity: 'warning',
  about: 'The same locator is written out in several files.',
  checkFiles(files) {
    const written = files
      .flatMap(({ tests }) => tests.flatMap(({ setup, events }) => eventsOf([...setup, ...events], 'lookup')))
      .flatMap(({ at }) => {
        const locator = /\w+\["[^"\\]+"\]$/.exec(textAt(at))?.[0];
        return locator ? { at, locator } : [];
      });
    return [...groupBy(written, ({ locator }) => locator)].flatMap(([locator, uses]) => {
      const [first, ...others] = uniqueBy(uses, ({ at }) => at.module);
      return first && others.length > 0
        ? {
            at: first.at,
            message: `${locator} is also written in ${listOf(
              others.map(({ at }) => basename(at.module.file)),
              3,
            )}, so a rename must be repeated.`,
            fix: 'Keep it once, in a page object or locator enum.',
          }
        : [];
    });
  },
};
