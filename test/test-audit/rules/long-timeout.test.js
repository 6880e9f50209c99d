import { ruleCases } from '../snippets.js';

ruleCases('long-timeout', {
  isForJourneys: true,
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
