import { round } from '../../support/words.js';
import type { Place } from '../../syntax/syntax.js';
import { commentsAbove } from '../labels.js';
import { eventsOf, type Event, type Wait } from '../model.js';
import type { Rule } from './rule.js';

export const longWaits = (events: Event[], limit: number): Wait[] =>
  eventsOf(events, 'wait').filter(({ fixed, seconds = 0 }) => !fixed && seconds > limit);

const NOT_A_REASON = /^(\W*(step|phase)\s*\d|[A-Z]+\d*-\d+|MARK:|TODO\b|eslint|swiftlint|@ts-|proofloop-ignore|\S*$)/i;

function hasReason(place: Place): boolean {
  const { module, span } = place;
  const lineEnd = module.text.indexOf('\n', span.end);
  const beside = module.comments.filter(({ start }) => start >= span.start && start <= lineEnd);
  // In a call that is spread over lines, the statement starts a little higher up.
  const continues = /[(,]\s*$/.test(module.text.slice(Math.max(0, span.start - 80), span.start));
  const above = commentsAbove(continues ? { module, span: { ...span, line: span.line - 1 } } : place);
  return [...beside, ...above, ...commentsAbove(place)].some(({ text }) => !NOT_A_REASON.test(text));
}

export const longTimeout: Rule = {
  name: 'long-timeout',
  severity: 'warning',
  about: 'A long timeout has no comment giving the reason.',
  isForJourneys: true,
  checkTest: (test, { maxTimeoutSeconds }) =>
    longWaits([...test.setup, ...test.events], maxTimeoutSeconds).flatMap(({ at, via, seconds = 0, amount }) => {
      const written = amount?.passedAt ?? at;
      if ([written, amount?.declaredAt].some((place) => place && hasReason(place))) return [];
      return {
        at: written,
        via,
        message: `A timeout of ${round(seconds)} s, with no comment saying why it must be over ${maxTimeoutSeconds} s.`,
        fix: `Lower it, or add above it: // <what takes up to ${round(seconds)} s>`,
      };
    }),
};
