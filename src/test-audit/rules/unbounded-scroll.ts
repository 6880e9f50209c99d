import { eventsOf, type Action, type Loop, type Test } from '../model.js';
import { hitAt, type Rule } from './rule.js';

export const scrollLoops = (test: Test): { loop: Loop; swipes: Action[] }[] =>
  eventsOf(test.events, 'loop')
    .map((loop) => ({
      loop,
      swipes: eventsOf(loop.body, 'action').filter(({ name }) => /^(swipe|scroll$)/.test(name)),
    }))
    .filter(({ swipes }) => swipes.length > 0);

export const unboundedScroll: Rule = {
  name: 'unbounded-scroll',
  severity: 'warning',
  about: 'A scroll loop has no limit.',
  checkTest: (test) =>
    scrollLoops(test)
      .filter(({ loop }) => !loop.bounded)
      .map(({ loop }) =>
        hitAt(
          loop,
          'If the element never comes, this scrolls for ever instead of failing.',
          'for _ in 0..<10 where !element.isHittable { list.swipeUp() }; XCTAssertTrue(element.isHittable)',
        ),
      ),
};
