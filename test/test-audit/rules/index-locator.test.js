import { APPLE, ruleCases } from '../snippets.js';

ruleCases('index-locator', {
  invalid: { xctest: [`app.buttons.element(boundBy: 2).tap()${APPLE}`] },
  valid: { xctest: [`app.cells.element(boundBy: 0).tap()${APPLE}`] },
});
