import { findChromium } from '../dist/src/project/chromium.js';
import { makeNodeProject } from './support.js';

export const CHROMIUM = await findChromium();

export const SHELF_PAGE = `<!doctype html><html lang="en"><title>Shelf</title><body style="font:20px sans-serif">
<h1>My shelf</h1><label>Book <input id="book"></label> <button id="add">Add</button> <button id="empty">Remove all</button>
<ul><li>Emma</li><li>Ivanhoe</li></ul><p role="alert"></p><script src="app.js"></script></body></html>`;

export const SHELF_SCRIPT = `const $ = (selector) => document.querySelector(selector);
$('#add').onclick = () => $('ul').insertAdjacentHTML('beforeend', '<li>' + $('#book').value + '</li>');
$('#empty').onclick = () => $('ul').replaceChildren();`;

export const ADDS_DUNE = `await page.getByLabel('Book').fill('Dune');
  await page.getByRole('button', { name: 'Add' }).click();
  await expect(page.getByRole('listitem')).toHaveText(['Emma', 'Ivanhoe', 'Dune']);`;

export const shelfTests = (tests) => `import { test, expect } from '@playwright/test';
test.beforeEach(({ page }) => page.goto(new URL('../index.html', import.meta.url).href));
${tests}
`;

export const playwrightConfig = (settings = {}) =>
  `export default ${JSON.stringify({
    testDir: 'e2e',
    expect: { timeout: 1500 },
    ...settings,
    use: { launchOptions: { executablePath: CHROMIUM }, viewport: { width: 800, height: 500 }, ...settings.use },
  })};`;

/** An ordinary project: a page, a spec and Playwright tests, with no journeys and no config of ours. */
export const shelfProject = (tests, changes = {}) =>
  makeNodeProject({
    'package.json': { type: 'module', scripts: { test: 'playwright test' } },
    '.gitignore': 'node_modules\ntest-results\n',
    'playwright.config.js': playwrightConfig(),
    'index.html': SHELF_PAGE,
    'app.js': SHELF_SCRIPT,
    'spec.md': '### P0-1: Shelf\n\n1. Adding a book puts it on the shelf\n',
    'e2e/shelf.spec.js': shelfTests(tests),
    ...changes,
  });
