import { filesFor, useRuleCases } from '../snippets.js';

const { cases } = useRuleCases();
const WEB = "await expect(row).toHaveText('a');";
const APPLE = '\nXCTAssertEqual(row.label, "a")\n';
const swiftFile = (name, methods) => ({
  [`${name}.swift`]: `import XCTest\nclass ${name}: XCTestCase {\nlet app = XCUIApplication()\n${methods}\n}`,
});
const sound = (name, id = name) => `func ${name}() { XCTAssertEqual(app.buttons["${id}"].label, "a") }\n`;
const webFile = (more) => ({ 'a.spec.ts': filesFor('playwright', WEB)['a.spec.ts'] + more });

cases('optional-assertion', {
  invalid: {
    playwright: [
      `${WEB} const total = page.getByTestId('total'); if (await total.isVisible()) await expect(total).toHaveText('2');`,
    ],
    xctest: [
      `${APPLE}guard app.staticTexts["total"].exists else { return }\nXCTAssertEqual(app.staticTexts["total"].label, "2")`,
    ],
  },
  valid: {
    playwright: [
      `const tip = page.getByRole('status'); if (await tip.isVisible()) { await tip.click(); await expect(tip).toBeHidden(); } ${WEB}`,
    ],
    xctest: [`if app.alerts.firstMatch.exists { app.alerts.buttons["Allow"].tap() }${APPLE}`],
  },
});

cases('existence-only', {
  invalid: {
    playwright: ["await expect(page.getByTestId('search-results')).toBeVisible();"],
    xctest: ['XCTAssertTrue(app.staticTexts["transcriptLine"].waitForExistence(timeout: 2))'],
  },
  valid: {
    playwright: [
      "await expect(page.getByText('3 results')).toBeVisible();",
      "await expect(page.getByTestId('logo')).toBeVisible();",
    ],
    xctest: ['XCTAssertTrue(app.cells["Lisbon trip"].exists)'],
  },
});

cases('change-only', {
  invalid: {
    playwright: [
      'const before = await row.textContent(); await row.click(); expect(await row.textContent()).not.toBe(before);',
    ],
    xctest: ['let before = row.label\nrow.tap()\nXCTAssertNotEqual(row.label, before)'],
  },
  valid: {
    playwright: [
      `const before = await row.textContent(); await row.click(); expect(await row.textContent()).not.toBe(before); ${WEB}`,
    ],
    xctest: [`let before = row.label\nrow.tap()\nXCTAssertNotEqual(row.label, before)${APPLE}`],
  },
});

cases('no-crash-only', {
  invalid: {
    playwright: [
      "const errors = []; page.on('pageerror', (e) => errors.push(e)); await row.click(); expect(errors).toEqual([]);",
    ],
    xctest: ['row.tap()\nXCTAssertTrue(Log.errors.isEmpty)'],
  },
  valid: {
    playwright: [`const errors = []; await row.click(); expect(errors).toEqual([]); ${WEB}`],
    xctest: [`row.tap()\nXCTAssertTrue(Log.errors.isEmpty)${APPLE}`],
  },
});

cases('unfinished-dialog', {
  invalid: {
    playwright: [
      "await row.click(); await expect(page.getByRole('dialog')).toBeVisible(); await page.keyboard.press('Escape');",
    ],
    xctest: ['row.tap()\nXCTAssertTrue(app.sheets.firstMatch.waitForExistence(timeout: 2))'],
  },
  valid: {
    playwright: [
      `await row.click(); await expect(page.getByRole('dialog')).toBeVisible(); await page.getByText('OK').click(); ${WEB}`,
    ],
    xctest: [
      `row.tap()\nXCTAssertTrue(app.sheets.firstMatch.waitForExistence(timeout: 2))\napp.sheets.buttons["ok"].tap()${APPLE}`,
    ],
  },
});

cases('missing-await', {
  invalid: {
    playwright: [
      "expect(row).toHaveText('a');",
      "const check = async () => { await expect(row).toHaveText('a'); }; check();",
    ],
    unit: [
      'search().then((notes) => expect(notes).toHaveLength(1));',
      'const policy = search(); policy.fetch().then((notes) => expect(notes).toHaveLength(1));',
      "// Once written with cy.get().\nsearch('locales/cy.json').then((notes) => expect(notes).toHaveLength(1));",
    ],
  },
  valid: {
    playwright: [WEB, "return expect(row).toHaveText('a');"],
    unit: ['await search().then((notes) => expect(notes).toHaveLength(1));'],
    cypress: [
      "cy.get('.row').then((row) => expect(row.text()).to.equal('a'));",
      "cy\n.get('.row').then((row) => row.text()).then((text) => expect(text).to.equal('a'));",
      "unresolvedPage.row().then((row) => expect(row.text()).to.equal('a'));",
    ],
    files: [
      {
        'page.js': "export const row = () => cy.get('.row');",
        'a.spec.js':
          "import { row } from './page';\nit('a', () => { row().then((one) => one.text()).then((text) => expect(text).to.equal('a')); });",
      },
      {
        'a.spec.js':
          "it('a', () => { cy.visit('/'); unresolvedPage.row().then((row) => expect(row.text()).to.equal('a')); });",
      },
    ],
  },
});

cases('focused-test', {
  invalid: { files: [webFile("test.describe.only('a', () => { test('b', () => {}); });")] },
  valid: { playwright: [WEB] },
});

cases('disabled-test', {
  invalid: {
    files: [
      webFile("test.skip('b', () => {});"),
      webFile("test.fixme('b', () => {});"),
      swiftFile('ATests', sound('disabled_testA')),
      { 'ATests.swift': 'import Testing\n@Test(.disabled("later")) func a() {}' },
    ],
    xctest: [`throw XCTSkip("later")${APPLE}`],
  },
  valid: { files: [webFile("test.skip(({ browserName }) => browserName === 'webkit');")], xctest: [APPLE] },
});

cases('commented-out-test', {
  invalid: {
    files: [
      webFile("// test('b', async () => {\n// });"),
      swiftFile('ATests', `${sound('testA')}/* func testB() {\n} */`),
    ],
  },
  valid: {
    files: [
      webFile('// test(s) for search follow'),
      swiftFile('ATests', `/// func testExample() {\n${sound('testA')}`),
    ],
  },
});

cases('fixed-sleep', {
  invalid: {
    playwright: [
      `await page.waitForTimeout(500); ${WEB}`,
      `await new Promise((resolve) => setTimeout(resolve, 500)); ${WEB}`,
    ],
    cypress: ["cy.wait(500); cy.contains('a');"],
    xctest: [
      `sleep(1)${APPLE}`,
      `Thread.sleep(forTimeInterval: 0.5)${APPLE}`,
      `try await Task.sleep(for: .seconds(1))${APPLE}`,
    ],
  },
  valid: {
    playwright: [
      `for (let i = 0; i < 9; i++) { if (await row.isVisible()) break; await page.waitForTimeout(100); } ${WEB}`,
    ],
    cypress: ["cy.wait('@search');"],
    xctest: [APPLE],
  },
});

cases('long-timeout', {
  invalid: {
    playwright: [
      "const SLOW = 10 * 1000;\nawait expect(row).toHaveText('a', { timeout: SLOW });",
      "// Step 2: search\nawait expect(row).toHaveText('a', { timeout: 6_000 });",
    ],
    xctest: [
      'XCTAssertTrue(row.waitForExistence(timeout: 10))',
      'let limit: TimeInterval = 30\nXCTAssertTrue(row.waitForExistence(timeout: limit))',
    ],
  },
  valid: {
    playwright: [
      "await expect(row).toHaveText('a', { timeout: 5000 });",
      "await expect(row).toHaveText('a', { timeout: 30 });",
      "// The export takes up to 20 s\nawait expect(row).toHaveText('a', { timeout: 30_000 });",
      "const SLOW = 30_000; // transcoding is slow\n\nawait expect(row).toHaveText('a', { timeout: SLOW });",
    ],
    xctest: [
      'XCTAssertTrue(row.waitForExistence(timeout: 5))',
      'XCTAssertTrue(row.waitForExistence(timeout: 30)) // the model downloads first',
    ],
  },
});

cases('no-progress-screenshots', {
  invalid: {
    playwright: ["await expect(row).toHaveText('a', { timeout: 30_000 }); await page.screenshot({ path: 'a.png' });"],
    xctest: ['XCTAssertTrue(row.waitForExistence(timeout: 30))\nsnap("done")'],
  },
  valid: {
    playwright: [`${WEB} await page.screenshot({ path: 'a.png' });`],
    xctest: [`for i in 0..<10 { if row.waitForExistence(timeout: 3) { break }\nsnap("wait-\\(i)") }${APPLE}`],
  },
});

cases('unbounded-scroll', {
  invalid: { xctest: [`while !row.isHittable { app.tables.firstMatch.swipeUp() }${APPLE}`] },
  valid: {
    xctest: [
      `var tries = 0\nwhile !row.isHittable && tries < 10 { app.tables.firstMatch.swipeUp(); tries += 1 }${APPLE}`,
      `for _ in 0..<10 where !row.isHittable { app.tables.firstMatch.swipeUp() }${APPLE}`,
    ],
  },
});

cases('swipe-on-app', {
  invalid: { xctest: [`for _ in 0..<10 where !row.isHittable { app.swipeUp() }${APPLE}`] },
  valid: { xctest: [`app.swipeLeft()${APPLE}`] },
});

cases('full-screen-screenshot', {
  invalid: { xctest: [`add(XCTAttachment(screenshot: XCUIScreen.main.screenshot()))${APPLE}`] },
  valid: { xctest: [`add(XCTAttachment(screenshot: app.windows.firstMatch.screenshot()))${APPLE}`] },
});

const MONITOR =
  '\naddUIInterruptionMonitor(withDescription: "p") { alert in alert.buttons["Allow"].tap(); return true }\n';
cases('interruption-monitor', {
  invalid: { xctest: [`app.buttons["enableCamera"].tap()${MONITOR}app.tap()${APPLE}`, `${MONITOR}${APPLE}`] },
  valid: { xctest: [`${MONITOR}app.buttons["enableCamera"].tap()\napp.tap()${APPLE}`] },
});

const tapsAllow = (name) =>
  swiftFile(
    'ATests',
    `func ${name}() { app.alerts.buttons["Allow"].tap(); XCTAssertFalse(app.alerts.firstMatch.exists) }\n${sound('testB')}`,
  );
cases('alert-dismissal-test', {
  invalid: { files: [tapsAllow('test00_DismissAllAlerts')] },
  valid: { files: [tapsAllow('testAllowingCameraClosesTheAlert')] },
});

cases('navigation-without-wait', {
  invalid: { xctest: ['app.buttons["next"].tap()\nXCTAssertTrue(row.exists)'] },
  valid: { xctest: ['app.buttons["next"].tap()\nXCTAssertTrue(row.waitForExistence(timeout: 2))'] },
});

cases('index-locator', {
  invalid: { xctest: [`app.buttons.element(boundBy: 2).tap()${APPLE}`] },
  valid: { xctest: [`app.cells.element(boundBy: 0).tap()${APPLE}`] },
});

cases('label-locator', {
  invalid: { xctest: [`app.buttons["Sign In"].tap()${APPLE}`] },
  valid: { xctest: [`app.buttons["signInButton"].tap()\napp.alerts.buttons["Allow"].tap()${APPLE}`] },
});

cases('repeated-locator', {
  invalid: {
    files: [{ ...swiftFile('ATests', sound('testA', 'save')), ...swiftFile('BTests', sound('testB', 'save')) }],
  },
  valid: { files: [swiftFile('ATests', sound('testA', 'save') + sound('testB', 'save'))] },
});
