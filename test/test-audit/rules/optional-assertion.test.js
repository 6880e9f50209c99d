import { APPLE, ruleCases, WEB } from '../snippets.js';

ruleCases('optional-assertion', {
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
