import { oncePer } from '../../support/once.js';
import type { Module, Span } from '../../syntax/syntax.js';
import { callsIn } from '../../syntax/walk.js';
import { eventsOf, type Event } from '../model.js';
import { chainOf, NOTHING, typeOf, unknown, type Value } from '../values.js';
import { invoke } from './calls.js';
import type { Machine } from './machine.js';
import { alwaysFails } from './statements.js';
import { callUnknown } from './unknown-calls.js';

const pending = new WeakMap<Value, Event[]>();
const cypressChains = new WeakSet<Value>();

const isCypressSpec = oncePer(
  ({ file, body }: Module): boolean =>
    /\.cy\.[cm]?[jt]sx?$/.test(file) ||
    callsIn(body).some(
      ({ callee }) => callee.kind === 'member' && callee.object.kind === 'name' && callee.object.name === 'cy',
    ),
);

/** A promise that is settled only once `events` have happened. */
export function promiseOf(result: Value, events: Event[]): Value {
  const promise: Value = { kind: 'promise', result };
  pending.set(promise, events);
  return promise;
}

/** Called for a value that nothing uses. A test with a `done` callback waits in its own way. */
export function dropPromise(machine: Machine, value: Value, span: Span): void {
  const events = pending.get(value);
  if (
    !events ||
    machine.countsAssertions ||
    machine.active.some(({ parameters }) => parameters.some(({ name }) => /^(done|cb|res\w*)$/.test(name ?? '')))
  )
    return;
  for (const assertion of eventsOf(events, 'assertion'))
    if (assertion.style === 'explicit') assertion.notAwaited ??= machine.place(span);
}

/** The failure in which a chain's last callback always ends. */
function failureIn(chain: Event[]): Event[] {
  const last = chain.at(-1);
  return last?.kind === 'callback' && alwaysFails(last.body) ? eventsOf(last.body, 'fail').slice(-1) : [];
}

/** `.catch(handler)` is a try around the chain before it; `.then(next)` follows it. */
export function continuePromise(
  machine: Machine,
  method: string,
  promise: Value,
  earlier: Event[],
  [first, second]: Value[],
  span: Span,
): Value {
  const input = promise.kind === 'promise' ? promise.result : promise;
  const [next, onError] = method === 'then' ? [first, second] : [undefined, first];
  const start = machine.events.length;
  let result = input;
  let fallback = NOTHING;
  const { stores } = machine;
  const handler = machine.recordMaybe(undefined, () => {
    if (onError?.kind === 'closure') fallback = invoke(machine, onError, [unknown('error')], span, { as: 'callback' });
    else if (onError && (onError.kind !== 'term' || !/console|noop/.test(onError.key)))
      machine.giveBenefitOfDoubt(span, 'handler');
  });
  const recorded = machine.stores > stores || fallback !== NOTHING;
  const following = machine.record(() => {
    if (next?.kind === 'closure') result = invoke(machine, next, [input], span, { as: 'callback' });
    else if (next)
      result = callUnknown(machine, {
        callee: next.kind === 'term' ? next : unknown('then'),
        args: [input],
        labels: [],
        span,
      });
  });
  if (onError && failureIn(following).length > 0) {
    // `.then(fail, handler)` requires a rejection, so its handler is sure to run.
    machine.assert(span, { style: 'guard', claim: unknown('rejection'), depth: 'content' });
    machine.events.push(...handler);
  } else {
    if (onError) machine.emit(span, { kind: 'try', body: [...earlier, ...failureIn(earlier)], handler, recorded });
    else machine.events.push(...earlier);
    machine.events.push(...following);
  }
  if (result.kind === 'promise') result = result.result;

  // `isVisible().catch(() => false)` is still a reading of the element; a wait turned into true or false becomes one.
  const waited = eventsOf(earlier, 'assertion').at(-1)?.claim;
  const keepsType =
    fallback.kind === 'constant' &&
    typeof fallback.value === { boolean: 'boolean', count: 'number', text: 'string' }[String(typeOf(result))];
  if (onError && !keepsType)
    result =
      result.kind === 'constant' && result.value === true && waited ? waited : unknown('catch', { base: result });
  // Cypress waits for its own chains. In a Cypress spec, a helper that cannot be followed may return one.
  const isQueued = cypressChains.has(promise) || chainOf(promise)[0]?.name === 'cy' || isCypressSpec(machine.entry);
  const continued = promiseOf(result, isQueued ? [] : machine.events.slice(start));
  if (isQueued) cypressChains.add(continued);
  return continued;
}
