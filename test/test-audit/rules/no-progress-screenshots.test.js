import { APPLE, ruleCases, WEB } from '../snippets.js';

ruleCases('no-progress-screenshots', {
  isForJourneys: true,
  invalid: {
    playwright: ["await expect(row).toHaveText('a', { timeout: 30_000 }); await page.screenshot({ path: 'a.png' });"],
    xctest: ['XCTAssertTrue(row.waitForExistence(timeout: 30))\nsnap("done")'],
  },
  valid: {
    playwright: [`${WEB} await page.screenshot({ path: 'a.png' });`],
    xctest: [`for i in 0..<10 { if row.waitForExistence(timeout: 3) { break }\nsnap("wait-\\(i)") }${APPLE}`],
  },
});
