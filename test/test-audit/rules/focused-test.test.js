import { ruleCases, WEB, webFile } from '../snippets.js';

ruleCases('focused-test', {
  invalid: { files: [webFile("test.describe.only('a', () => { test('b', () => {}); });")] },
  valid: { playwright: [WEB] },
});
