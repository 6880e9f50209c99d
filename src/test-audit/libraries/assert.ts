import { runCallbacks } from '../interpret/callbacks.js';
import type { Library } from '../interpret/machine.js';
import { discardedBy } from '../interpret/statements.js';
import { chainOf, fieldOf, NOTHING, unknown, type Term } from '../values.js';
import { assertThat, predicate } from './claims.js';
import { claimOf } from './matchers.js';

/** `assert.equal` or `t.assert.ok`, and not a method that one of the app's objects happens to call "assert". */
function isAssertItself(chain: Term[]): boolean {
  const at = chain.findIndex((link) => link.name === 'assert' && !link.args);
  return at === 0 || (at > 0 && chain.slice(0, at).every(({ args, origin }) => !args && origin !== 'app'));
}

const QUERY =
  /^(get|find)(All)?By(Role|(Label|Placeholder|Alt|Hint)?Text|Label|DisplayValue|Title|TestId|A11y\w+|Accessibility\w+)$/;

/** A query of Testing Library's, or one added to it; not a database's `findById`. */
function isThrowingQuery(chain: Term[]): boolean {
  const name = chain.at(-1)?.name ?? '';
  const isOnScreen = chain.some((link) => /^(screen|within|render)$/.test(link.name));
  return QUERY.test(name) || (isOnScreen && /^(get|find)(All)?By[A-Z]/.test(name));
}

/** node:assert and Chai's assert, and the Testing Library queries that throw when they find nothing. */
export const assertLibrary: Library = (machine, call) => {
  const { callee, args, span } = call;
  const chain = chainOf(callee);
  const [subject = NOTHING, ...rest] = args;
  const discarded = discardedBy(call);
  if (discarded && chainOf(discarded).some(({ name }) => name === 'should') && chainOf(discarded)[0]?.name !== 'cy')
    machine.giveBenefitOfDoubt(span, 'should');
  if (discarded || chain[0]?.name === 'console') return undefined;

  if (
    isAssertItself(chain) ||
    /^(node:)?assert\b/.test(chain[0]?.source ?? '') ||
    (callee.name === 'fail' && !callee.base && callee.origin !== 'local')
  ) {
    if (callee.name === 'fail') machine.emit(span, { kind: 'fail' });
    else assertThat(machine, span, claimOf(machine, callee.name === 'strict' ? 'ok' : callee.name, subject, rest));
    if (/^(throws|rejects|doesNot)/.test(callee.name)) machine.advance();
    return NOTHING;
  }
  if (isThrowingQuery(chain) && callee.origin !== 'app') {
    const element = unknown(callee.name, { base: callee.base, args });
    machine.assert(span, { style: 'wait', claim: predicate('exists', element), subject: element, depth: 'existence' });
    return element;
  }
  if (
    /^(waitFor|waitUntil|waitForElementToBeRemoved)$/.test(callee.name) &&
    subject.kind === 'closure' &&
    callee.origin !== 'app'
  ) {
    machine.advance();
    const before = machine.events.length;
    runCallbacks(machine, call);
    if (machine.events.length === before) machine.giveBenefitOfDoubt(span, callee.name);
    machine.wait(span, false, fieldOf(rest[0], 'timeout'), 0.001);
    return unknown(callee.name);
  }
  return undefined;
};
