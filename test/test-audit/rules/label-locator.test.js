import { APPLE, ruleCases } from '../snippets.js';

ruleCases('label-locator', {
  invalid: { xctest: [`app.buttons["Sign In"].tap()${APPLE}`] },
  valid: { xctest: [`app.buttons["signInButton"].tap()\napp.alerts.buttons["Allow"].tap()${APPLE}`] },
});
