import { textAt, type Expression, type Routine, type Span } from '../../syntax/syntax.js';
import { callsIn, lastName, walk } from '../../syntax/walk.js';
import { chainOf, stringOf, unknown, type Closure, type Value } from '../values.js';
import { invoke } from './calls.js';
import type { Call, Machine } from './machine.js';

// Functions that a test hands to code which we cannot see, and which decides whether they run.

const LISTENS = /^(on|once|addListener|addEventListener|subscribe)$/;
const DEFERS =
  /^(setTimeout|setInterval|setImmediate|requestAnimationFrame|nextTick|queueMicrotask|Task|detached|async|asyncAfter)$/;
const WAITS_FOR_CALLBACKS = /\b(done|cb|resolve|fulfill|confirmation|mustCall|new Promise|withResolvers)\b/;
const LETS_TIME_PASS = /\b(await|return)\b|[wW]ait|[sS]leep|Timer|tick|RunLoop|\.sync\b/;

/** A listener or a timer that nothing in the test waits for. One that listens for errors is meant not to run. */
function mayNeverRun(machine: Machine, { callee, args }: Call, callback: Closure): boolean {
  const [test] = machine.active;
  const isListener = !machine.isSwift && LISTENS.test(callee.name);
  const isTimer = DEFERS.test(callee.name) && chainOf(callee)[0]?.origin === 'builtin';
  if (!test || !(isListener || isTimer) || machine.frame.via.length > 0) return false;
  const whole = textAt({ module: machine.frame.module, span: test });
  if (WAITS_FOR_CALLBACKS.test(whole)) return false;
  if (isListener) return !/error|console|crash|fail/i.test(stringOf(args[0]) ?? '');
  return !LETS_TIME_PASS.test(whole.replace(textAt({ module: callback.module, span: callback.routine }), ''));
}

/** A callback that fails outright claims that it is never called. */
export function noteForbiddenCall(machine: Machine, value: Value, span: Span): void {
  const failsOutright =
    value.kind === 'closure' &&
    value.routine.body.some(
      (statement) =>
        (statement.kind === 'expression' || statement.kind === 'return') &&
        statement.value?.kind === 'call' &&
        /^(XCTFail|Issue\.record|((t\.)?assert\.|expect\.|t\.)?fail|expect\.unreachable)$/.test(
          textAt({ module: value.module, span: statement.value.callee }),
        ),
    );
  if (failsOutright && machine.uncertainty === 0)
    machine.assert(span, { claim: unknown('uncalled'), depth: 'content' });
}

export function runCallbacks(machine: Machine, call: Call): void {
  const { args, span, callee } = call;
  for (const callback of args) {
    if (callback.kind === 'object') callback.fields.forEach((field) => noteForbiddenCall(machine, field, span));
    if (callback.kind !== 'closure') continue;
    noteForbiddenCall(machine, callback, span);
    const parameters = callback.routine.parameters.map(({ name }) =>
      unknown(name ?? 'item', {
        base: callee.base?.kind === 'term' && callee.base.origin === 'builtin' ? undefined : callee.base,
        origin: callee.origin === 'unresolved' ? 'unresolved' : 'local',
      }),
    );
    const events = machine.recordMaybe(undefined, () =>
      invoke(machine, callback, parameters, span, { as: 'callback' }),
    );
    // A stub that throws is an input to the test, not a check.
    machine.events.push(
      ...events.map((event) =>
        event.kind === 'callback'
          ? {
              ...event,
              body: event.body.filter(({ kind }) => kind !== 'fail'),
              mayNeverRun: mayNeverRun(machine, call, callback),
            }
          : event,
      ),
    );
  }
}

/** The last place where `routine` leaves it to other code to call `name`. A call from its own top level, or from a timer, is certain. */
function handOverOf(routine: Routine, name: string): Expression | undefined {
  let found: Expression | undefined;
  const search = (nodes: Parameters<typeof walk>[0], isNested: boolean): void =>
    walk(nodes, (node) => {
      if (node.kind === 'name' && node.name === name) found = node;
      if (node.kind === 'function' || node.kind === 'routine') search(node.routine.body, true);
      else if (node.kind !== 'call') return true;
      else if (!isNested && /^(then|catch|finally)$/.test(lastName(node.callee) ?? '')) search([node.callee], isNested);
      else return isNested || (!DEFERS.test(lastName(node.callee) ?? '') && lastName(node.callee) !== name);
      return false;
    });
  search(routine.body, false);
  return found ?? onlyUseInCatch(routine, name);
}

function usesOf(nodes: Parameters<typeof walk>[0], name: string): Expression[] {
  const uses: Expression[] = [];
  walk(nodes, (node) => {
    if (node.kind === 'name' && node.name === name) uses.push(node);
    return true;
  });
  return uses;
}

/** `.catch(() => done())` requires a rejection, unless its chain can also finish by succeeding. */
function onlyUseInCatch({ body }: Routine, name: string): Expression | undefined {
  const required = callsIn(body).filter(
    ({ callee, args }) =>
      lastName(callee) === 'catch' && args[0]?.value.kind === 'function' && usesOf([callee], name).length === 0,
  );
  return usesOf(required, name)[0];
}

/** The name under which a test goes on to use `done`, as after `const part = times(3, done)`. */
function aliasOf({ body }: Routine, name: string): string | undefined {
  const wrapper = body.findLast(
    (statement) =>
      statement.kind === 'declare' && statement.value?.kind === 'call' && usesOf([statement.value], name).length > 0,
  );
  return wrapper?.kind === 'declare' ? wrapper.pattern.name : undefined;
}

/** A `done` or `resolve` that only an event can call is a waited expectation: without the event, the test times out. */
export function awaitCompletion(machine: Machine, { routine, module }: Closure, name: string | undefined): void {
  if (!name) return;
  const alias = aliasOf(routine, name);
  const use = (alias && handOverOf(routine, alias)) || handOverOf(routine, name);
  if (!use) return;
  machine.within({ ...machine.frame, module }, () =>
    machine.assert(use, { style: 'wait', completes: true, claim: unknown('completed'), depth: 'content' }),
  );
}
