import { ruleCases, unitFile } from '../snippets.js';

ruleCases('either-outcome', {
  invalid: {
    playwright: [
      "const hasResults = await row.isVisible(); const none = await page.getByText('No results').isVisible(); expect(hasResults || none).toBe(true);",
      "await expect(row.or(page.getByText('Nothing found'))).toBeVisible();",
      "await expect(page.locator('.results, .empty-state')).toBeVisible();",
      'await expect(row).toHaveText(/Saved|Error/);',
      "expect([200, 500]).toContain((await page.request.get('/')).status());",
      "if (await row.isVisible()) await expect(row).toHaveText('a'); else await expect(page.getByText('No results')).toBeVisible();",
      "try { await expect(row).toHaveText('a'); } catch { await expect(page.getByTestId('error')).toBeVisible(); }",
    ],
    unit: ["const { status } = search(); expect(status === 'success' || status === 'failed').toBe(true);"],
    xctest: [
      'let hasResults = app.cells.count > 0\nlet hasNoResults = app.staticTexts["No Results"].exists\nXCTAssertTrue(hasResults || hasNoResults)',
      'if row.exists { XCTAssertEqual(row.label, "a") } else { XCTAssertTrue(app.staticTexts["emptyState"].exists) }',
      'if row.exists { row.tap() } else if app.staticTexts["No Results"].exists { print("none") } else { XCTFail() }',
    ],
  },
  valid: {
    playwright: [
      "await expect(page.getByText('Saved').or(page.getByText('All changes saved'))).toBeVisible();",
      'await expect(row).toHaveText(/No results|Nothing found/);',
      "try { await expect(row).toHaveText('a'); } catch (error) { assert.ifError(error); }",
      unitFile(
        "test('logs', (t) => { t.plan(1); app.on('log', (line) => { if (line.includes('failed')) t.assert.ok('error logged'); }); app.run(); });",
      ),
      'await expect(row).toHaveText(/No record|Not being recorded/);',
      "const reply = await page.evaluate(() => save()); expect(reply).toHaveProperty('error'); if ('error' in reply) expect(reply.error).toContain('a');",
      "expect([200, 201]).toContain((await page.request.get('/')).status());",
      "expect([401, 403]).toContain((await page.request.get('/')).status());",
      'expect((await row.isHidden()) || (await row.isDisabled())).toBe(true);',
      "if (await row.isVisible()) await expect(row).toHaveText('a'); else await expect(page.getByTestId('grid')).toHaveText('a');",
    ],
    xctest: [
      'let reply = Client().send()\nXCTAssertEqual(reply.result.isFailure, true)\nif case let .retryFailed(cause) = reply.result.failure { XCTAssertEqual(cause.error?.code, 401) }',
      'XCTAssertTrue(app.buttons["Done"].exists || app.buttons["Finish"].exists)',
      'XCTAssertFalse(app.staticTexts["Error"].exists || app.staticTexts["No Results"].exists)',
    ],
  },
});
