import { describe, expect, test } from 'vitest';
import { makeProject, rulesOf, write } from '../support.js';
import { filesFor, unitFile, useAudit } from './snippets.js';

const { server, audit } = useAudit();

test.each([
  [
    'a fallback on true, beside a check of something else',
    'playwright',
    "await expect(page).toHaveTitle('a'); expect((await row.isVisible()) || true).toBe(true);",
    'always-true',
  ],
  ['a fallback on any text', 'xctest', 'XCTAssertTrue(row.exists || app.staticTexts.count > 0)', 'always-true'],
  ['a check that a window exists', 'xctest', 'row.tap()\nXCTAssertTrue(app.windows.firstMatch.exists)', 'no-assertion'],
  [
    'a pattern that accepts failure',
    'unit',
    'expect(search()).toMatchObject({ state: expect.stringMatching(/^(success|failed)$/) });',
    'either-outcome',
  ],
  ['a variable that nothing touches', 'testing', 'var word = "abc"\n#expect(word == "abc")', 'always-true'],
  ['a Chai method that is not called', 'unit', 'expect(search()).to.deep.equal;', 'always-true'],
  [
    'a rejection that nothing requires',
    'unit',
    "await search().then(() => {}, (error) => { assert.equal(error.code, 'E1'); });",
    'guarded-assertions',
  ],
  [
    'a loop over what the app gave in set-up',
    'unit',
    unitFile(
      "let all; beforeEach(() => { all = app.find(); }); it('finds', () => { for (const one of all) expect(one).toBe(1); });",
    ),
    'empty-loop',
  ],
  [
    'a helper that throws unless results or "No results" show',
    'playwright',
    {
      'a.spec.ts':
        "import { test } from '@playwright/test';\nasync function settled(page) { if (!((await page.getByTestId('results').isVisible()) || (await page.getByText('No results').isVisible()))) throw new Error('no'); }\ntest('finds notes', ({ page }) => settled(page));",
    },
    'either-outcome',
  ],
])('%s is a lie', async (_, dialect, code, rule) => {
  expect(rulesOf(await audit(filesFor(dialect, code)), 'error')).toEqual([rule]);
});

const webTest = (title, body) => ({
  'a.spec.ts': `import { test, expect } from '@playwright/test';\ntest('${title}', async ({ page }) => {\nconst bar = page.getByTestId('bar');\n${body}\n});`,
});
const unitTest = (title, body) => unitFile(`it('${title}', () => { ${body} });`);
const ANY_LIST =
  'const rows = app.find(); expect(Array.isArray(rows)).toBe(true); expect(rows.length).toBeGreaterThanOrEqual(0);';

test.each([
  [
    'renders with a status bar',
    webTest,
    'if (await bar.isVisible()) await expect(bar).toBeVisible();',
    ['no-assertion'],
  ],
  ['shows a welcome on first launch', webTest, "await page.goto('/');", ['no-assertion']],
  ['launch', webTest, "await page.goto('/');", []],
  ['flags duplicates', unitTest, ANY_LIST, ['always-true']],
  ['should allow a null', unitTest, 'const note = new app.Note(null); note.save(); expect(note).toBeTruthy();', []],
  ['can register before updates', unitTest, 'app.register();', []],
  ['returns an array', unitTest, ANY_LIST, []],
])('a test titled "%s" is held to that title', async (title, filesOf, body, errors) => {
  expect(rulesOf(await audit(filesOf(title, body)), 'error')).toEqual(errors);
});

test("app code that only names a runner, or shows a test in a comment, is still the app's", async () => {
  const result = await audit({
    ...unitTest('rejects a list', "expect(app.isName(['a'])).toBe(false);"),
    'src/app.js':
      "export const RUNNERS = ['vitest'];\n/**\n * expect(isName(1)).toBe(false)\n */\nexport const app = { isName: (name) => typeof name === 'string' };",
  });
  expect(result.findings).toEqual([]);
});

test.each([
  ['finds notes by word', 'warning'],
  ['opens the page', 'note'],
])('a check that results exist, in "%s", is a %s', async (title, severity) => {
  const { findings } = await audit(
    webTest(title, "await bar.fill('a'); await expect(page.getByTestId('results')).toBeVisible();"),
  );
  expect(findings).toMatchObject([{ rule: 'existence-only', severity }]);
});

test.each([
  ["await settle(bar); if (await bar.isVisible()) await expect(bar).toHaveText('a');", 'guarded-assertions'],
  ['await settle(bar);', 'swallowed-failure'],
])('a wait that a helper catches proves nothing: %s', async (body, rule) => {
  const helper = 'async function settle(part) { await part.waitFor().catch(() => {}); }';
  const spec = `${webTest('saves', body)['a.spec.ts']}\n${helper}`;
  expect(rulesOf(await audit({ 'a.spec.ts': spec }), 'error')).toEqual([rule]);
});

test("a database's findById is no assertion", async () => {
  const source =
    "import { db } from 'orm';\nit('saves a note', async () => { await db.save(1); await db.findById(1); });";
  expect(rulesOf(await audit({ 'a.test.js': source }), 'error')).toEqual(['no-assertion']);
});

test("a project's own wrapper of `it` gives each test once, at its own line", async () => {
  const wrapper = (name) =>
    `export const ${name} = (title, options, last) => { const body = typeof options === 'function' ? options : last; if (process.env.DB) return runner.${name}.skip(title, body); if (process.env.CI) return runner.${name}(title, body); return runner.${name}(title, body); };`;
  const { tests } = await audit({
    'test/wrap.js': `import * as runner from 'vitest';\n${wrapper('it')}\n${wrapper('describe')}`,
    'test/a.test.js':
      "import { it, describe } from './wrap.js';\ndescribe('notes', () => {\n\n\nit('saves', () => { expect(1).toBe(1); });\n});",
  });
  expect(tests).toMatchObject([{ name: 'notes › saves', line: 5, honest: false }]);
});

test('an existence check in a polling helper stops at existence', async () => {
  const code =
    'var seen = row.exists\nwhile !seen { seen = row.waitForExistence(timeout: 1) }\nif !seen { XCTFail("no") }';
  expect((await audit(filesFor('xctest', code))).tests[0].reaches).toBe('existence');
});

describe.each([
  ["const { test, expect } = require('@playwright/test');"],
  ["const pw = require('@playwright/test'); const test = pw.test; const expect = pw.expect;"],
  ["import * as pw from '@playwright/test'; const { test, expect } = pw;"],
  ["import test, { expect } from '@playwright/test';"],
  ["import { test, expect as base } from '@playwright/test'; const expect = base.extend({});"],
  ["import { test } from '@playwright/test'; const { expect } = test;"],
  [
    "import { test, expect } from './fixtures';",
    "import { test as base } from '@playwright/test'; export const test = base.extend({}); export const expect = test.expect;",
  ],
  ["import { test, expect } from './fixtures';", "export * from '@playwright/test';"],
  [
    "import { test, expect } from './fixtures';",
    "import { mergeTests, mergeExpects, test as a, expect as b } from '@playwright/test'; export const test = mergeTests(a), expect = mergeExpects(b);",
  ],
  [
    "const { test, expect } = require('./fixtures');",
    "const base = require('@playwright/test'); exports.test = base.test.extend({}); exports.expect = base.expect;",
  ],
  [
    "const { test, expect } = require('./fixtures');",
    "const base = require('@playwright/test'); module.exports = { ...base, test: base.test.extend({}) };",
  ],
  ["const { test, expect } = await import('vitest');"],
])('%s %s', (header, fixtures = '') => {
  test('tells the honest test from the lying one', async () => {
    const body = (check) => `async ({ page }) => { const row = page.getByTestId('row'); await row.click(); ${check} }`;
    const source = `${header}\ntest('a', ${body("await expect(row).toHaveText('a');")});\ntest('b', ${body('expect(true).toBe(true);')});`;
    const { tests } = await audit({ 'e2e/a.spec.js': source, 'e2e/fixtures.js': fixtures });
    expect(tests.map(({ name, honest }) => [name, honest])).toEqual([
      ['b', false],
      ['a', true],
    ]);
  });
});

test.each([
  [
    'Detox',
    "await element(by.id('star')).tap();",
    "await waitFor(element(by.id('list'))).toHaveText('a').withTimeout(900);",
  ],
  ['WebdriverIO', "await browser.url('/'); await $('#star').click();", "await expect($('#list')).toHaveText('a');"],
])('%s is understood', async (_, action, check) => {
  const { tests } = await audit({
    'a.e2e.js': `it('a', async () => { ${action} });\nit('b', async () => { ${action} ${check} });`,
  });
  expect(tests).toMatchObject([
    { name: 'a', honest: false },
    { name: 'b', reaches: 'outcome' },
  ]);
});

test('tests that are not read are named, and the audit is no pass', async () => {
  const others = {
    'tests/test_a.py': 'def test_a():\n    assert a()\n',
    'Tests/ASpec.swift': 'import Quick\nclass ASpec: QuickSpec { override class func spec() { it("a") {} } }',
    'test/b.test.js': "QUnit.test('a', (assert) => assert.ok(b()));",
    'flows/a.yaml': 'appId: a\n---\n- launchApp\n',
  };
  const result = await audit({ ...filesFor('unit', 'expect(search()).toEqual([]);'), ...others });
  expect([result.verdict, rulesOf(result)]).toEqual(['unverified', Array(4).fill('unread-tests')]);
});

test('repeats are one finding with a count', async () => {
  const { findings } = await audit(
    filesFor(
      'playwright',
      `${'await row.click();\nawait page.waitForTimeout(500);\n'.repeat(3)}await expect(row).toHaveText('a');`,
    ),
  );
  expect(findings).toMatchObject([{ rule: 'fixed-sleep', count: 3 }]);
});

test('a kept result gives way when its file or a helper changes', async () => {
  const spec =
    "import { test } from '@playwright/test';\nimport { check } from './helper.js';\ntest('a', async ({ page }) => { await check(page); });";
  const files = Object.fromEntries(Array.from({ length: 10 }, (_, index) => [`e2e/${index}.spec.js`, spec]));
  const project = makeProject({
    ...files,
    'e2e/helper.js': "export const check = (page) => expect(page.locator('a')).toHaveText('a');",
  });
  const dishonest = async (changes) =>
    (await server.call('audit-tests', { project: write(project, changes) })).counts.dishonest;
  expect(await dishonest({})).toBe(0);
  expect(await dishonest({ 'e2e/0.spec.js': "test('a', () => {});" })).toBe(1);
  expect(await dishonest({ 'e2e/helper.js': 'export const check = () => {};' })).toBe(10);
});

test('a Swift test with a raw identifier for a name is read', async () => {
  const result = await audit({ 'ATests.swift': 'import Testing\n@Test func `adds an item`() { #expect(true) }' });
  expect([result.tests[0].name, rulesOf(result)]).toEqual(['adds an item', ['always-true']]);
});
