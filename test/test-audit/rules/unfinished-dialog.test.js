import { APPLE, ruleCases, WEB } from '../snippets.js';

ruleCases('unfinished-dialog', {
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
