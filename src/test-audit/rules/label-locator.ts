import { groupBy } from '../../support/lists.js';
import { listOf } from '../../support/words.js';
import { eventsOf } from '../model.js';
import { chainOf, stringOf } from '../values.js';
import type { Rule } from './rule.js';

const CONTROLS =
  /^(buttons|switches|textFields|secureTextFields|searchFields|checkBoxes|toggles|radioButtons|popUpButtons)$/;
const READS_AS_TEXT = /^\p{Lu}\p{Ll}+…?$|^\p{Lu}\S*( \S+)+$/u;

export const labelLocator: Rule = {
  name: 'label-locator',
  severity: 'warning',
  about: 'A control is found by a label that changes with the language.',
  checkFiles(files) {
    const lookups = files
      .flatMap(({ tests }) => tests.flatMap(({ events }) => eventsOf(events, 'lookup')))
      .flatMap((lookup) => {
        const chain = chainOf(lookup.value);
        const label = stringOf(chain.at(-1)?.args?.[0]) ?? '';
        // System alerts and keyboards have no identifiers to use.
        const isSystems = chain.some(
          ({ name, key }) => /^(alerts|keyboards|sheets|dialogs)$/.test(name) || key === 'otherApp',
        );
        return CONTROLS.test(chain.at(-2)?.name ?? '') && READS_AS_TEXT.test(label) && !isSystems
          ? { at: lookup.at, label }
          : [];
      });
    return [...groupBy(lookups, ({ at }) => at.module).values()].map((found) => ({
      at: found[0].at,
      message: `Controls in this file are found by their labels (${listOf([...new Set(found.map(({ label }) => `"${label}"`))], 4)}), which change with the language and the copy.`,
      fix: 'Give each control an .accessibilityIdentifier("<name>") and look that up.',
    }));
  },
};
