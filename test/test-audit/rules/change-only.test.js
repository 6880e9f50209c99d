import { APPLE, ruleCases, WEB } from '../snippets.js';

ruleCases('change-only', {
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
