import { eventsOf } from '../model.js';
import { chainOf } from '../values.js';
import { hitAt, type Rule } from './rule.js';

export const fullScreenScreenshot: Rule = {
  name: 'full-screen-screenshot',
  severity: 'warning',
  about: "A screenshot is of the whole screen instead of the app's window.",
  checkTest: (test) =>
    eventsOf(test.events, 'screenshot')
      .filter(({ target }) => chainOf(target)[0]?.name === 'XCUIScreen')
      .map((picture) =>
        hitAt(picture, 'This captures the desktop and other apps too.', 'app.windows.firstMatch.screenshot()'),
      ),
};
