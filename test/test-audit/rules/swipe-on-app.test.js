import { APPLE, ruleCases } from '../snippets.js';

ruleCases('swipe-on-app', {
  invalid: { xctest: [`for _ in 0..<10 where !row.isHittable { app.swipeUp() }${APPLE}`] },
  valid: { xctest: [`app.swipeLeft()${APPLE}`] },
});
