import { eventsOf } from '../model.js';
import { chainOf, everyPart, originOf, stringOf, typeOf, unknown, type Term, type Value } from '../values.js';
import { runCallbacks } from './callbacks.js';
import type { Call, Machine } from './machine.js';

export const TAKES_PICTURE =
  /^(take|save|capture|attach|add|make)?_?(a|step|window|app|named)?_?(snap|snapshot|screenshot|screen|shot|ss|capture|picture)(\d|step|named|attachment|window)*$/i;
const ASSERTS = /^_?(assert|expect|verify|should)/i;
const MAY_ASSERT = /^(check|ensure|validate|confirm|require|must|wait|see)/i;
const REPORTS_FAILURE = /^(reject|done|fail)$/;
const ONLY_REPORTS = /^(log\w*|print\w*|debug\w*|info|warn|trace|noop|done)$/;

/** A helper that some wrapper made is known by the variable that holds it. */
const isNamedAnAssertion = ({ name, label = '' }: Term & { label?: string }): boolean =>
  ASSERTS.test(name) || ASSERTS.test(label) || /^test[A-Z]/.test(name);

const statesExpectation = (value: Value): boolean =>
  value.kind === 'object' && [...value.fields.keys()].some((key) => /^expect/.test(key));

/** Whether code that we cannot see may check the app. A helper of the test code may; the app and plain libraries do not. */
function mayAssert({ callee, args }: Call): boolean {
  const { name, origin, base } = callee;
  if (isNamedAnAssertion(callee) || chainOf(base).some((link) => /^(assert|should)$/.test(link.name))) return true;
  if ((REPORTS_FAILURE.test(name) && args.length > 0) || args.some(statesExpectation)) return true;
  if (ONLY_REPORTS.test(name) || (/^[A-Z]/.test(name) && !base)) return false;
  const drivesApp = args.some(
    (value) => typeOf(value) === 'locator' || (value.kind === 'term' && /^(page|t|app)$/.test(value.name)),
  );
  if (origin === 'package' || origin === 'app') return drivesApp || (origin === 'package' && MAY_ASSERT.test(name));
  return origin === 'unresolved' || MAY_ASSERT.test(name) || (origin === 'local' && drivesApp);
}

const released = new WeakSet<Value>();

/** Code that we cannot see has it now, and may change it. */
export function release(value: Value): void {
  if (value.kind === 'constant' || released.has(value)) return;
  // A term never changes, so what it is made from is released once.
  if (value.kind === 'term') released.add(value);
  for (const part of everyPart(value)) if (part.kind === 'object' || part.kind === 'list') part.open = true;
}

/** A call that no source explains: a library may know it, and otherwise it may do anything to what it is given. */
export function callUnknown(machine: Machine, call: Call): Value {
  for (const library of machine.libraries) {
    const value = library(machine, call);
    if (value) return value;
  }
  const { callee, args, span } = call;
  const picture = TAKES_PICTURE.test(callee.name) ? args.map(stringOf).find(Boolean) : undefined;
  if (picture) {
    machine.emit(span, { kind: 'screenshot', name: picture });
    return unknown(callee.name);
  }
  const unnamed = machine.hasUnnamedPicture ? eventsOf(machine.events.slice(-4), 'screenshot').at(-1) : undefined;
  if (unnamed)
    unnamed.name ??= args
      .flatMap(everyPart)
      .map(stringOf)
      .find((text) => text?.endsWith('.png'));

  machine.advance();
  machine.hasLentFunction ||= !machine.inTest && callee.origin === 'app' && args.some(({ kind }) => kind === 'closure');
  for (const value of [...args, ...(callee.base ? [callee.base] : [])]) release(value);
  runCallbacks(machine, call);
  // In `.success(data).asString()` the case is written out, and the method may be the app's.
  const chain = chainOf(callee);
  const isOnCase = chain[0]?.name === '.' && chain.length > 2;
  const isAmbient = !machine.inTest || (originOf(callee) === 'ambient' && callee.base !== undefined && !isOnCase);
  const origin =
    callee.origin === 'unresolved' || callee.origin === 'app'
      ? callee.origin
      : isAmbient
        ? 'ambient'
        : callee.origin === 'builtin'
          ? 'builtin'
          : 'local';
  const result = unknown(callee.name, {
    base: callee.base,
    args,
    origin: !machine.inTest && origin !== 'unresolved' ? 'ambient' : origin,
    source: callee.source,
    type: call.isNew ? 'object' : undefined,
  });
  if (mayAssert(call)) doubts.set(result, call);
  // A helper whose result is used is a getter, unless its name or arguments say that it checks or drives the app.
  const isSure =
    isNamedAnAssertion(callee) ||
    MAY_ASSERT.test(callee.name) ||
    REPORTS_FAILURE.test(callee.name) ||
    args.some(statesExpectation) ||
    args.some((value) => value.kind === 'term' && /^(page|app)$/.test(value.name));
  if (isSure) settleDoubt(machine, result);
  return result;
}

const doubts = new WeakMap<Value, Call>();

/** Called for a value that nothing uses: if a helper that we could not follow made it, that helper is there to act or check. */
export function settleDoubt(machine: Machine, value: Value): void {
  const call = doubts.get(value);
  doubts.delete(value);
  if (!call) return;
  const doubt = machine.giveBenefitOfDoubt(call.span, call.callee.name, call.args);
  // `done(error)` tells the runner, and throws nothing that a catch could drop.
  if (call.callee.name === 'done') doubt.uncatchable = true;
}
