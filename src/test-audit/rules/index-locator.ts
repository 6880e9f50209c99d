import { eventsOf } from '../model.js';
import { chainOf, numberOf } from '../values.js';
import { hitAt, type Rule } from './rule.js';

export const indexLocator: Rule = {
  name: 'index-locator',
  severity: 'warning',
  about: 'An element is found by its position.',
  checkTest: (test) =>
    eventsOf(test.events, 'lookup')
      .filter(({ value }) => {
        const [link, query] = chainOf(value).toReversed();
        // The order of rows and tabs is content, and worth asking about.
        return (
          numberOf(link?.args?.[0]) !== undefined &&
          !/^(cells|tableRows|outlineRows|tabs|windows|matching)$/.test(query?.name ?? '')
        );
      })
      .map((lookup) =>
        hitAt(
          lookup,
          'Adding or moving a view makes this find another element.',
          'Give the view an .accessibilityIdentifier("<name>") and look that up.',
        ),
      ),
};
