import { ruleCases, tapsAllow } from '../snippets.js';

ruleCases('alert-dismissal-test', {
  invalid: { files: [tapsAllow('test00_DismissAllAlerts')] },
  valid: { files: [tapsAllow('testAllowingCameraClosesTheAlert')] },
});
