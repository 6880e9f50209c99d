import { hitAt, type Rule } from './rule.js';
import { scrollLoops } from './unbounded-scroll.js';

export const swipeOnApp: Rule = {
  name: 'swipe-on-app',
  severity: 'warning',
  about: 'A scroll loop swipes the whole app instead of its container.',
  checkTest: (test) =>
    scrollLoops(test)
      .flatMap(({ swipes }) =>
        swipes.filter(
          ({ target }) => target?.kind === 'term' && !target.base && /^(app|XCUIApplication)$/.test(target.name),
        ),
      )
      .map((swipe) =>
        hitAt(
          swipe,
          'A swipe on the app lands on whatever is in the middle of the screen, which may not be the list.',
          `app.scrollViews["<identifier>"].${swipe.name}()`,
        ),
      ),
};
