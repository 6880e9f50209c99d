import { wordsOf } from '../meaning.js';
import { flatten, type Event } from '../model.js';
import { hitAt, type Rule } from './rule.js';

const RAISES_PROMPT =
  /\b(allow|enable|request|permission|location|camera|microphone|notifications?|photos?|contacts|tracking)\b/;

const touches = (event: Event): boolean =>
  event.kind === 'action' && !/^(launch|activate|terminate|resetAuthorizationStatus)$/.test(event.name);

export const interruptionMonitor: Rule = {
  name: 'interruption-monitor',
  severity: 'warning',
  about: 'An interruption monitor is registered too late, or nothing triggers it.',
  checkTest(test) {
    const events = flatten([...test.setup, ...test.events]);
    const own = new Set(flatten(test.events));
    return events.flatMap((monitor, index) => {
      if (monitor.kind !== 'monitor' || !own.has(monitor)) return [];
      const later = events.slice(index + 1);
      const cause = events.slice(0, index).findLast(touches);
      if (cause?.kind === 'action' && cause.target && RAISES_PROMPT.test(wordsOf(cause.target))) {
        return hitAt(
          monitor,
          `It is registered after the ${cause.name} on line ${cause.at.span.line} that raises the prompt.`,
          'Register it at the start of the test.',
        );
      }
      if (later.some(touches) || later.some((event) => event.kind === 'assertion' && event.style === 'unresolved'))
        return [];
      return hitAt(
        monitor,
        'A monitor runs only when an alert blocks an interaction, and none follows.',
        'Register it first, and interact after the alert appears: app.tap()',
      );
    });
  },
};
