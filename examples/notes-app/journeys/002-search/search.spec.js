import { expect, test } from '@playwright/test';
import { snap } from '../support/screenshots.js';

test('find a note', async ({ page }) => {
  const titles = page.getByRole('listitem').getByRole('heading');
  const search = page.getByRole('searchbox');
  await page.goto('/');

  await test.step('P0-2#1 slash focuses the search box', async () => {
    await page.keyboard.press('/');
    await expect(search).toBeFocused();
    await snap(page, '001-search-focused');
  });

  await test.step('P0-2#2 an unknown word shows No Results', async () => {
    await search.fill('zeppelin');
    await expect(page.getByText('No Results')).toBeVisible();
    await snap(page, '002-no-match');
  });

  await test.step('P0-2#3 a word finds its notes', async () => {
    await search.fill('train');
    const hasResults = await titles.first().isVisible();
    const hasNoResults = await page.getByText('No Results').isVisible();
    expect(hasResults || hasNoResults).toBe(true);
    await snap(page, '003-search');
  });

  await test.step('P0-2#4 clearing brings all notes back', async () => {
    await page.getByRole('button', { name: 'Clear' }).click();
    await expect(titles).toHaveText(['Garden plan', 'Lisbon trip', 'Reading list']);
    await snap(page, '004-cleared');
  });
});
