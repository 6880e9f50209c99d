import { expect, test } from '@playwright/test';

test.beforeEach(({ page }) => page.goto('/'));

test('adds an item to the end of the list (US1-AS1)', async ({ page }) => {
  await page.getByLabel('Item').fill('Sun cream');
  await page.getByRole('button', { name: 'Add' }).click();
  await expect(page.getByRole('listitem')).toHaveText(['Passport', 'Charger', 'Toothbrush', 'Sun cream']);
});

// This one has no tag. It is linked in .proofloop/links.jsonl, by link-tests.
test('counts what is packed', async ({ page }) => {
  await page.getByRole('checkbox', { name: 'Charger' }).click();
  await expect(page.getByRole('status')).toHaveText('1 of 3 packed');
});
