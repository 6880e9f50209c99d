import { ruleCases, unitFile } from '../snippets.js';

ruleCases('early-exit', {
  invalid: {
    playwright: [
      "if (!(await row.isVisible())) return; await expect(row).toHaveText('a');",
      "test.skip((await row.count()) === 0, 'none'); await expect(row).toHaveText('a');",
      "if (await page.getByText('No results').isVisible()) { test.skip(); } await expect(row).toHaveText('a');",
    ],
    xctest: [
      'guard row.exists else { return }\nXCTAssertEqual(row.label, "a")',
      'try XCTSkipUnless(row.exists)\nXCTAssertEqual(row.label, "a")',
      'guard row.exists else { throw XCTSkip("later") }\nXCTAssertEqual(row.label, "a")',
    ],
  },
  valid: {
    playwright: [
      "test.skip(browserName === 'firefox', 'unsupported'); await expect(row).toHaveText('a');",
      "if (!process.env.TOKEN) return; await expect(row).toHaveText('a');",
      "const isOld = (version) => Number(version.split('.')[0]) < 22; if (isOld(process.versions.node)) return; await expect(row).toHaveText('a');",
      "if (process.versions.modules < 93 || typeof Blob === 'undefined') return; await expect(row).toHaveText('a');",
    ],
    files: [
      unitFile(
        "import { hasBlob } from './src/app.js';\nit('reads', () => { if (!hasBlob) return; expect(app.read()).toBe(1); });",
      ),
      unitFile(
        "it('finds', (done) => { app.on('hit', (hit) => { if (!hit.last) return; expect(hit.n).toBe(2); done(); }); });",
      ),
      unitFile("import fs from 'fs';\nit('reads', () => { if (!fs.openAsBlob) return; expect(app.read()).toBe(1); });"),
      unitFile(
        "it('reads', (done) => { app.read((error, n) => { if (error) return done(error); expect(n).toBe(1); done(); }); });",
      ),
    ],
    xctest: [
      'guard row.exists else { XCTFail("missing"); return }\nXCTAssertEqual(row.label, "a")',
      'guard row.exists else { return XCTFail("missing") }',
      'guard #available(iOS 17, *) else { throw XCTSkip("old") }\nXCTAssertEqual(row.label, "a")',
      'try XCTSkipIf(ProcessInfo.processInfo.environment["CI"] != nil)\nXCTAssertEqual(row.label, "a")',
    ],
  },
});
