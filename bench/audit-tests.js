import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, readdirSync, rmSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkoutPath, SERVER } from '../examples/workbench.js';
import { medians, newFolder, reportRatio, seconds } from './measure.js';

const ESLINT_CONFIG = `import playwright from 'eslint-plugin-playwright';
import typescript from 'typescript-eslint';
export default [{ ...playwright.configs['flat/recommended'], files: ['**/*.ts'], languageOptions: { parser: typescript.parser } }];`;

const HELPERS = `import { expect, type Page } from '@playwright/test';
export async function signIn(page: Page, name: string) {
  await page.goto('/login');
  await page.getByLabel('Name').fill(name);
  await page.getByRole('button', { name: 'Sign in' }).click();
  await expect(page.getByTestId('account')).toHaveText(name);
}
`;

const CHECKS = [
  "await expect(rows).toHaveText(['first', 'second']);",
  "if (await rows.first().isVisible()) await expect(rows.first()).toContainText('first');",
  "expect((await rows.count()) > 0 || (await page.getByText('No results').isVisible())).toBe(true);",
  "for (const row of await rows.all()) await expect(row).toContainText('a');",
];

const testCase = (number) => `
  test('case ${number}', async ({ page }) => {
    await signIn(page, 'user ${number}');
    const rows = page.getByTestId('list-${number}').getByRole('listitem');
    const banner = page.getByText('Accept cookies');
    if (await banner.isVisible()) {
      await banner.click();
    }
    await test.step('search', async () => {
      await page.getByRole('searchbox').fill('word ${number}');
      await page.keyboard.press('Enter');
      ${CHECKS[number % CHECKS.length]}
    });
    await page.screenshot({ path: 'shots/${number}.png' });
  });`;

/** Files of 300 lines: a shared helper, steps, branches and loops, with a fault in most tests. */
function suiteOf(lines) {
  const project = newFolder();
  mkdirSync(join(project, 'e2e'));
  symlinkSync(checkoutPath('node_modules'), join(project, 'node_modules'));
  writeFileSync(join(project, 'eslint.config.mjs'), ESLINT_CONFIG);
  writeFileSync(join(project, 'e2e/helpers.ts'), HELPERS);
  for (let file = 0; file < lines / 300; file++) {
    const tests = Array.from({ length: 21 }, (_, index) => testCase(file * 21 + index)).join('');
    writeFileSync(
      join(project, `e2e/${file}.spec.ts`),
      `import { expect, test } from '@playwright/test';\nimport { signIn } from './helpers';\n\ntest.describe('suite ${file}', () => {${tests}\n});\n\n`,
    );
  }
  return project;
}

const timed =
  (cwd, ...args) =>
  () =>
    seconds(() => {
      const { status, stderr } = spawnSync(process.execPath, args, { cwd, stdio: ['ignore', 'ignore', 'pipe'] });
      if (status > 1) throw new Error(String(stderr));
    });

const warm = (project) => timed(project, SERVER, 'audit-tests', '--paths', 'e2e', '--json');
const eslintOn = (project) => timed(project, checkoutPath('node_modules/eslint/bin/eslint.js'), 'e2e', '-f', 'json');

function cold(project) {
  return () => {
    rmSync(join(project, '.proofloop'), { recursive: true, force: true });
    return warm(project)();
  };
}

/** `suite` is a folder of Playwright tests. */
async function realSuite(suite) {
  const project = suiteOf(0);
  cpSync(suite, join(project, 'e2e'), { recursive: true });
  const specs = readdirSync(join(project, 'e2e'), { recursive: true }).filter((file) => /\.spec\.[jt]s$/.test(file));
  const afterEdit = () => {
    appendFileSync(join(project, 'e2e', specs[specs.length >> 1]), '\n');
    return warm(project)();
  };
  const [first, edited, eslint] = await medians(3, cold(project), afterEdit, eslintOn(project));
  reportRatio(`${specs.length} real files, cold, against ESLint`, first, eslint, 0.4);
  reportRatio('the same after one file has changed', edited, eslint, 0.15);
}

export default async function auditTests({ suite }) {
  if (suite) return realSuite(suite);
  const [small, large] = [suiteOf(15_000), suiteOf(150_000)];
  console.log(execFileSync('sh', ['-c', 'cat e2e/* | wc -l'], { cwd: small, encoding: 'utf8' }).trim(), 'lines');
  const [own, eslint, tenfold] = await medians(5, cold(small), eslintOn(small), cold(large));
  reportRatio('15,000 lines, against ESLint with eslint-plugin-playwright', own, eslint, 0.5);
  reportRatio('150,000 lines, against 15,000', tenfold, own, 12);
}
