import { expect, test } from '@playwright/test';
import { snap } from '../support/screenshots.js';

test('write a first note', async ({ page }) => {
  const titles = page.getByRole('listitem').getByRole('heading');
  const save = page.getByRole('button', { name: 'Save' });

  await test.step('P0-1#1 launch shows the starter notes', async () => {
    await page.goto('/');
    await expect(titles).toHaveText(['Garden plan', 'Lisbon trip', 'Reading list']);
    await snap(page, '001-starter-notes');
  });

  await test.step('P0-1#2 a title enables Save', async () => {
    await expect(save).toBeDisabled();
    await page.getByLabel('Title').fill('Sourdough');
    await expect(save).toBeEnabled();
    await snap(page, '002-title-typed');
  });

  await test.step('P0-1#3 saving adds the note', async () => {
    await page.getByRole('textbox', { name: 'Note', exact: true }).fill('Feed the starter on Thursday night.');
    await save.click();
    await expect(titles).toHaveText(['Garden plan', 'Lisbon trip', 'Reading list', 'Sourdough']);
    await snap(page, '003-note-saved');
  });

  await test.step('P0-1#4 the note survives a reload', async () => {
    await page.reload();
    await expect(titles.last()).toHaveText('Sourdough');
    await page.getByRole('button', { name: 'Pin' }).last().focus();
    await snap(page, '004-after-reload');
  });
});
