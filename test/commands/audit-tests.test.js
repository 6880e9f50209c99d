import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { TEST_RULES } from '../../dist/src/test-audit/rules/index.js';
import { checkoutPath, commitAll, makeProject, read, rulesOf, write } from '../support.js';
import { filesFor, inJourney, useAudit } from '../test-audit/snippets.js';

const { server, audit } = useAudit();
const honesty = ({ tests }) => Object.fromEntries(tests.map(({ name, honest }) => [name, honest]));

describe('helpers are followed across files', () => {
  test('fixtures, page objects, base classes, barrels and path aliases', async () => {
    const result = await audit({
      'tsconfig.json': { compilerOptions: { paths: { '@pages': ['e2e/pages/index.ts'] } } },
      'e2e/pages/index.ts': "export * from './search.js';",
      'e2e/pages/base.ts':
        "import { expect } from '@playwright/test';\nexport class Base { constructor(protected page) {}\n async hasTitle(title) { await expect(this.page).toHaveTitle(title); } }",
      'e2e/pages/search.ts':
        "import { Base } from './base';\nexport class Search extends Base { get rows() { return this.page.locator('li'); }\n async verifyRows() { console.log(await this.rows.count()); } }",
      'e2e/fixtures.ts':
        "import { test as base } from '@playwright/test';\nimport { Search } from '@pages';\nexport const test = base.extend({ search: async ({ page }, use) => { await use(new Search(page)); } });\nexport { expect } from '@playwright/test';",
      'e2e/a.spec.ts': `import { test, expect } from './fixtures';\nimport { mystery } from './missing';
        test('inherited', async ({ search }) => { await search.hasTitle('a'); });
        test('only logs', async ({ search }) => { await search.verifyRows(); });
        test('lazy getter', async ({ search }) => { expect(search.rows).toBeDefined(); });
        test('unresolved', async ({ page }) => { await mystery(page); });
        test('unknown fixture', async ({ cart }) => { await cart.open(); });`,
    });
    expect(honesty(result)).toEqual({
      inherited: true,
      'only logs': false,
      'lazy getter': false,
      unresolved: true,
      'unknown fixture': true,
    });
  });

  test('CommonJS helpers and Cypress commands', async () => {
    const result = await audit({
      'test/helpers.js': 'module.exports = { check(value) { console.log(value); } };',
      'test/a.test.js': "const { check } = require('./helpers');\nit('logs', () => { check(1); });",
      'cypress/support/commands.js': "Cypress.Commands.add('seeRow', () => { cy.log('row'); });",
      'cypress/e2e/a.cy.js': "it('command', () => { cy.seeRow(); });",
    });
    expect(honesty(result)).toEqual({ logs: false, command: false });
  });

  test('Swift base classes, extensions, page objects and named constants', async () => {
    const result = await audit({
      'UITests/Support.swift': `import XCTest
        enum Timeouts { static let long: TimeInterval = 20 }
        extension XCUIElement { func require() { XCTAssertTrue(waitForExistence(timeout: Timeouts.long)) } }
        struct SearchPage { let app: XCUIApplication
          var row: XCUIElement { app.cells.firstMatch }
          @discardableResult func search() -> Self { app.buttons["go"].tap(); return self }
          func verifyRows() { if row.exists { print("ok") } } }
        class Base: XCTestCase { var app: XCUIApplication!
          override func setUp() { app = XCUIApplication() }
          func check(_ element: XCUIElement) { element.require() } }`,
      'proofloop.config.json': { audit: { rules: { 'long-timeout': 'warning' } } },
      'UITests/ATests.swift':
        'import XCTest\nfinal class ATests: Base {\n func testA() { check(SearchPage(app: app).row) }\n func testB() { SearchPage(app: app).search().verifyRows() }\n}',
    });
    expect(honesty(result)).toEqual({ 'ATests › testA': true, 'ATests › testB': false });
    expect(result.findings.find(({ rule }) => rule === 'long-timeout').message).toContain('20 s');
  });
});

test('a finding has the line, the code, the reason and a rewrite', async () => {
  const result = await audit(filesFor('playwright', 'expect(row).toBeTruthy();'));
  expect(result.findings).toEqual([
    {
      rule: 'always-true',
      severity: 'error',
      file: 'a.spec.ts',
      line: 4,
      code: 'expect(row).toBeTruthy()',
      message: expect.stringContaining('lazy query'),
      fix: "await expect(row).toHaveText('<expected text>')",
    },
  ]);
});

test.each([
  [
    'one bad line',
    { 'a.test.js': "it('a', () => { expect(1).toBe(1); });\nit('b', () => {\n  const = oops here ;;\n});" },
  ],
  [
    'a missing brace',
    { 'a.test.js': "describe('d', () => {\nit('a', () => { expect(1).toBe(1); });\nit('b', () => {\n if (x) {\n" },
  ],
  [
    'broken Swift',
    {
      'ATests.swift':
        'import XCTest\nclass ATests: XCTestCase {\n func testA() { XCTAssertTrue(true) }\n func testB() { let = ) }\n}',
    },
  ],
])('a file with %s is audited as far as it goes, and says so', async (_, files) => {
  expect(rulesOf(await audit(files))).toEqual(expect.arrayContaining(['always-true', 'partial-parse']));
});

test.each([
  [{ 'a.test.js': "it('a', () => { expect(f()).toBe(1); });\n)))" }],
  [{ 'a.test.js': Buffer.from([0, 0, 1, 0, 0, 0, 0, 7]) }],
  [{}],
])('what cannot be read is never a pass: %j', async (files) => {
  expect((await audit(files)).verdict).toBe('unverified');
});

test('a comment with a reason silences one finding, which stays counted', async () => {
  const result = await audit(
    filesFor(
      'unit',
      '// proofloop-ignore always-true: checks that the runner starts\nexpect(1).toBe(1);\nexpect(2).toBe(2); // proofloop-ignore always-true',
    ),
  );
  expect(result.silenced).toEqual([
    { rule: 'always-true', file: 'a.test.ts', line: 6, reason: 'checks that the runner starts' },
  ]);
  expect(result.findings).toMatchObject([{ line: 7, message: expect.stringContaining('gives no reason') }]);
});

test('thresholds and severities come from config, and SARIF is written', async () => {
  const audit = { maxTimeoutSeconds: 1, rules: { 'long-timeout': 'error', 'fixed-sleep': 'off' } };
  const project = makeProject({
    ...filesFor('playwright', "await page.waitForTimeout(9); await expect(row).toHaveText('a', { timeout: 2000 });"),
    'proofloop.config.json': { audit },
  });
  expect((await server.call('audit-tests', { project, sarif: 'out/a.sarif' })).findings).toMatchObject([
    { rule: 'long-timeout', severity: 'error' },
  ]);
  const { version, runs } = JSON.parse(read(project, 'out/a.sarif'));
  expect([version, runs[0].results]).toMatchObject([
    '2.1.0',
    [
      {
        ruleId: 'long-timeout',
        level: 'error',
        locations: [{ physicalLocation: { artifactLocation: { uri: 'a.spec.ts' }, region: { startLine: 4 } } }],
      },
    ],
  ]);
  expect(await server.refusal('audit-tests', { project, sarif: 'a.spec.ts' })).toContain('not a SARIF file');
});

test('since: weakened tests and removed criteria are named, and honest edits are not', async () => {
  const suite = (...tests) =>
    tests.map(([name, body, mark = '']) => `it${mark}('${name}', () => { const r = run(); ${body} });\n`).join('');
  const swift = (check) => `import XCTest\nclass ATests: XCTestCase { func testA() { ${check} } }`;
  const project = makeProject({
    'spec.md': '### P0-1: A\n1. One\n2. Two\n3. Three',
    'ATests.swift': swift('XCTAssertEqual(sut.total, 3)'),
    'gone.test.js': suite(['gone', 'expect(r.z).toBe(9);']),
    'a.test.js': suite(
      ['removed', 'expect(r.a).toBe(1); expect(r.b).toBe(2);'],
      ['loosened', 'expect(r.a).toBe(1);'],
      ['skipped', 'expect(r).toBe(1);'],
      ['updated', 'expect(r.a).toBe(1);'],
      ['old name', 'expect(r.c).toBe(5);'],
    ),
  });
  commitAll(project);
  rmSync(join(project, 'gone.test.js'));
  write(project, {
    'spec.md': '### P0-1: A\n1. One, reworded\n2. Three',
    'ATests.swift': swift('XCTAssertGreaterThan(sut.total, 0)'),
    'a.test.js': suite(
      ['removed', 'expect(r.a).toBe(1);'],
      ['loosened', 'expect(r.a).toBeDefined();'],
      ['skipped', 'expect(r).toBe(1);', '.skip'],
      ['updated', 'expect(r.a).toBe(2);'],
      ['new name', 'expect(r.c).toBe(5);'],
    ),
  });
  const result = await server.call('audit-tests', { project, since: 'HEAD' });
  expect(rulesOf(result)).toEqual([
    'test-deleted',
    'test-skipped',
    'assertion-removed',
    'assertion-loosened',
    'assertion-loosened',
    'criterion-removed',
    'disabled-test',
  ]);
  expect(await server.refusal('audit-tests', { project, since: '--output=x' })).toContain('not a commit');
});

describe('docs/test-rules.md', () => {
  const manual = read(checkoutPath(''), 'docs/test-rules.md');

  test.each(TEST_RULES.map(({ name }) => name))('has a wrong and a right example of %s', async (rule) => {
    const [, language, wrong, right] = new RegExp(
      `### ${rule}\\n[^]*?\`\`\`(\\w+)\\n// Wrong\\n([^]*?)// Right\\n([^]*?)\`\`\``,
    ).exec(manual);
    const filesOf = (code) => {
      if (language === 'js')
        return /^(\/\/ )?test/.test(code)
          ? { 'a.spec.js': `import { test, expect } from '@playwright/test';\n${code}` }
          : filesFor('playwright', code);
      const parts = code.split(/^\/\/ In .*\n/m).filter(Boolean);
      return Object.fromEntries(
        parts.map((part, index) => [
          `A${index}Tests.swift`,
          part.startsWith('func')
            ? `import XCTest\nclass ATests: XCTestCase {\n${part}}`
            : filesFor('xctest', part)['ATests.swift'].replace('"row"', `"row${index}"`),
        ]),
      );
    };
    expect(rulesOf(await audit(inJourney(filesOf(wrong))))).toContain(rule);
    expect(rulesOf(await audit(inJourney(filesOf(right))))).not.toContain(rule);
  });
});
