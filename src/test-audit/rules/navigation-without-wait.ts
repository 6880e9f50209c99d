import { unknownsOf } from '../logic.js';
import { elementOf } from '../meaning.js';
import { flatten, isWrittenIn } from '../model.js';
import { keyOf } from '../values.js';
import { realAssertion } from './rewrites.js';
import { hitAt, isSwiftTest, type Rule } from './rule.js';

export const navigationWithoutWait: Rule = {
  name: 'navigation-without-wait',
  severity: 'warning',
  about: 'The next view is checked straight after a tap, with no wait.',
  checkTest(test) {
    const events = isSwiftTest(test)
      ? flatten(test.events).filter(({ kind }) => kind === 'action' || kind === 'wait' || kind === 'assertion')
      : [];
    return events.flatMap((event, index) => {
      const before = events[index - 1];
      if (
        event.kind !== 'assertion' ||
        event.depth !== 'existence' ||
        event.style !== 'explicit' ||
        !isWrittenIn(test, event) ||
        before?.kind !== 'action' ||
        !/^(tap|click)$/.test(before.name)
      )
        return [];
      const [tapped, checked] = [elementOf(before.target), elementOf(unknownsOf(event.claim)[0])];
      if (!checked || (tapped && keyOf(tapped) === keyOf(checked))) return [];
      return hitAt(
        event,
        `\`exists\` is read at once after the ${before.name}, before the next view has had time to appear.`,
        realAssertion(test, event.claim, 'presence'),
      );
    });
  },
};
