import { APPLE, ruleCases, WEB } from '../snippets.js';

ruleCases('no-crash-only', {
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
