import { expect, test } from 'vitest';
import { addItem, STARTER_ITEMS } from './items.js';

// Validates: US1-AS2
test('an item that is already listed is not added twice', () => {
  expect(addItem(STARTER_ITEMS, 'passport').map(({ name }) => name)).toEqual(['Passport', 'Charger', 'Toothbrush']);
});
