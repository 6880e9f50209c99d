import { makeProject, picture } from './support.js';

export const FULL = await picture('Garden plan', 'Lisbon trip', 'Reading list');
export const EMPTY = await picture('No Results');
export const FOLDER = 'journeys/001-search';
export const STATE =
  '| Journey | Status | Test Duration | Last Updated |\n| --- | --- | --- | --- |\n| 001-search | polished | 2s | 2026-01-02 |\n';

export const step = (title, name, check = "await expect(page.getByRole('listitem')).toHaveText(['Lisbon trip']);") => `
  await test.step(${JSON.stringify(title)}, async () => {
    await page.getByRole('searchbox').fill('train');
    ${check}
    ${name ? `await page.screenshot({ path: 'screenshots/${name}.png' });` : ''}
  });`;

export const playwrightTest = (...steps) =>
  `import { test, expect } from '@playwright/test';\ntest('search', async ({ page }) => {${steps.join('')}\n});\n`;

// Stands in for a browser run: retakes each screenshot, and reports what outcome.log says.
const RUNNER = `
const fs = require('fs');
for (const name of fs.existsSync('${FOLDER}/screenshots') ? fs.readdirSync('${FOLDER}/screenshots') : []) {
  const path = '${FOLDER}/screenshots/' + name;
  if (!name.includes('leftover')) fs.writeFileSync(path, fs.readFileSync(path));
}
const outcome = fs.existsSync('outcome.log') ? fs.readFileSync('outcome.log', 'utf8') : '';
fs.writeFileSync('report.xml', '<testsuite><testcase name="unit"/><testcase name="search" file="${FOLDER}/search.spec.js">' + outcome + '</testcase></testsuite>');
process.exit(outcome.includes('failure') ? 1 : 0);`;

/** One criterion, one polished journey, and all its evidence in order; `changes` spoil it. */
export const journeyProject = (changes = {}) =>
  makeProject({
    'spec.md': '### P0-2: Search\n\n1. Searching for a word finds matching notes\n',
    'journey-state.md': STATE,
    'app.js': 'export const search = () => [];\n',
    'runner.cjs': RUNNER,
    'proofloop.config.json': { test: { command: 'node runner.cjs', reports: ['report.xml'] } },
    [`${FOLDER}/journey.md`]:
      '## Steps\n\n1. Search for a word (`found`)\n\n## Spec Coverage\n\n- P0-2: Search — criteria 1\n',
    [`${FOLDER}/search.spec.js`]: playwrightTest(step('P0-2#1', 'found')),
    [`${FOLDER}/screenshots/T00m01s_found.png`]: FULL,
    ...reviews(),
    ...changes,
  });

function reviews() {
  const notes = [
    'The `searchbox` locator matched two fields; narrowed it by role.',
    'found.png had cards 2 px apart; widened the gap to 14 px.',
    'The heading "Lisbon trip" was #999999 on white; darkened it.',
  ];
  return Object.fromEntries(
    notes.map((note, index) => [
      `${FOLDER}/review_round${index + 1}_2026-01-02_0${index}0000.md`,
      `# Round ${index + 1}\n\n${note}\n`,
    ]),
  );
}
