import { APPLE, ruleCases } from '../snippets.js';

ruleCases('full-screen-screenshot', {
  invalid: { xctest: [`add(XCTAttachment(screenshot: XCUIScreen.main.screenshot()))${APPLE}`] },
  valid: { xctest: [`add(XCTAttachment(screenshot: app.windows.firstMatch.screenshot()))${APPLE}`] },
});
