import { APPLE, MONITOR, ruleCases } from '../snippets.js';

ruleCases('interruption-monitor', {
  invalid: { xctest: [`app.buttons["enableCamera"].tap()${MONITOR}app.tap()${APPLE}`, `${MONITOR}${APPLE}`] },
  valid: { xctest: [`${MONITOR}app.buttons["enableCamera"].tap()\napp.tap()${APPLE}`] },
});
