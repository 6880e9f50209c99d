import { ruleCases, uiTest } from '../snippets.js';

ruleCases('undeclared-identifier', [
  [uiTest('safeButton')],
  [uiTest('saveButton'), uiTest('row-12'), uiTest('Sign In')],
]);
