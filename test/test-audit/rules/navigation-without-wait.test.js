import { ruleCases } from '../snippets.js';

ruleCases('navigation-without-wait', {
  invalid: { xctest: ['app.buttons["next"].tap()\nXCTAssertTrue(row.exists)'] },
  valid: { xctest: ['app.buttons["next"].tap()\nXCTAssertTrue(row.waitForExistence(timeout: 2))'] },
});
