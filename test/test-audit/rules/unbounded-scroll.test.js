import { APPLE, ruleCases } from '../snippets.js';

ruleCases('unbounded-scroll', {
  invalid: { xctest: [`while !row.isHittable { app.tables.firstMatch.swipeUp() }${APPLE}`] },
  valid: {
    xctest: [
      `var tries = 0\nwhile !row.isHittable && tries < 10 { app.tables.firstMatch.swipeUp(); tries += 1 }${APPLE}`,
      `for _ in 0..<10 where !row.isHittable { app.tables.firstMatch.swipeUp() }${APPLE}`,
    ],
  },
});
