import { ruleCases } from '../snippets.js';

ruleCases('existence-only', {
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
