import { expect, test } from 'vitest';
import { makeProject, useServer } from '../support.js';

const xctest = (body) =>
  `import XCTest\nfinal class ATests: XCTestCase {\n  let app = XCUIApplication()\n  func testFeature() async throws {\n${body}\n  }\n}\n`;

const WRAPPERS = {
  playwright: (body) => ({
    'a.spec.ts': `import { test, expect } from '@playwright/test';\ntest('feature', async ({ page, browserName }) => {\nconst row = page.getByTestId('row');\n${body}\n});\n`,
  }),
  unit: (body) => ({
    'src/app.ts': 'export const search = () => [];',
    'a.test.ts': `import { it, expect, vi } from 'vitest';\nimport assert from 'node:assert';\nimport { search } from './src/app';\nit('feature', async () => {\n${body}\n});\n`,
  }),
  cypress: (body) => ({ 'a.cy.js': `it('feature', () => {\n${body}\n});\n` }),
  xctest: (body) => ({ 'ATests.swift': xctest(`let row = app.otherElements["row"]\n${body}`) }),
  testing: (body) => ({
    'ATests.swift': `import Testing\n@testable import App\n@Test func feature() async throws {\nlet store = Store()\n${body}\n}\n`,
  }),
};

export const filesFor = (dialect, code) => (typeof code === 'string' ? WRAPPERS[dialect](code) : code);

export const unitFile = (code) => ({
  'src/app.js': 'export const app = {};',
  'a.test.js': `import { app } from './src/app.js';\n${code}`,
});
export const WEB = "await expect(row).toHaveText('a');";
export const APPLE = '\nXCTAssertEqual(row.label, "a")\n';
export const swiftFile = (name, methods) => ({
  [`${name}.swift`]: `import XCTest\nclass ${name}: XCTestCase {\nlet app = XCUIApplication()\n${methods}\n}`,
});
export const sound = (name, id = name) => `func ${name}() { XCTAssertEqual(app.buttons["${id}"].label, "a") }\n`;
export const webFile = (more) => ({ 'a.spec.ts': filesFor('playwright', WEB)['a.spec.ts'] + more });
export const MONITOR =
  '\naddUIInterruptionMonitor(withDescription: "p") { alert in alert.buttons["Allow"].tap(); return true }\n';
export const tapsAllow = (name) =>
  swiftFile(
    'ATests',
    `func ${name}() { app.alerts.buttons["Allow"].tap(); XCTAssertFalse(app.alerts.firstMatch.exists) }\n${sound('testB')}`,
  );

export const inJourney = (files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`journeys/001-a/${name}`, text]));

export function useAudit() {
  const server = useServer();
  const audit = (files, args) => server.call('audit-tests', { project: makeProject(files), paths: ['.'], ...args });
  return { server, audit };
}

/** Declares a rule's cases. Each is a test body in one dialect, or a set of whole files. A valid case also draws no error from any rule. */
export function ruleCases(rule, { invalid, valid, isForJourneys }) {
  const { audit: auditAnywhere } = useAudit();
  const audit = (files) => auditAnywhere(isForJourneys ? inJourney(files) : files);
  const each = (cases) => Object.entries(cases).flatMap(([dialect, list]) => list.map((code) => [dialect, code]));
  test.each(each(invalid))(`${rule} finds, in %s: %j`, async (dialect, code) => {
    const { findings } = await audit(filesFor(dialect, code));
    expect(findings.map((finding) => finding.rule)).toContain(rule);
    expect(findings.find((finding) => finding.rule === rule)).toMatchObject({
      line: expect.any(Number),
      code: expect.any(String),
      fix: expect.any(String),
    });
  });
  test.each(each(valid))(`${rule} allows, in %s: %j`, async (dialect, code) => {
    const { findings, verdict } = await audit(filesFor(dialect, code));
    expect(findings.filter((finding) => finding.rule === rule || finding.severity === 'error')).toEqual([]);
    expect(verdict).toBe('pass');
  });
}
