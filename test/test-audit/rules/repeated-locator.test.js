import { ruleCases, sound, swiftFile } from '../snippets.js';

ruleCases('repeated-locator', {
  invalid: {
    files: [{ ...swiftFile('ATests', sound('testA', 'save')), ...swiftFile('BTests', sound('testB', 'save')) }],
  },
  valid: { files: [swiftFile('ATests', sound('testA', 'save') + sound('testB', 'save'))] },
});
