import type { Pattern, Span, Statement, StatementOf } from '../../syntax/syntax.js';
import { lastName } from '../../syntax/walk.js';
import { holds, unknownsOf } from '../logic.js';
import { natureOf, saysPresent } from '../meaning.js';
import { flatten, type Event } from '../model.js';
import {
  chainOf,
  everyPart,
  keyOf,
  not,
  NOTHING,
  originOf,
  settled,
  soften,
  timelessKey,
  typeOf,
  unknown,
  type Value,
} from '../values.js';
import { evaluate } from './expressions.js';
import type { Machine } from './machine.js';
import { memberOf } from './members.js';
import { mutationsOf } from './mutations.js';
import { dropPromise } from './promises.js';
import { Scope } from './scope.js';
import { valueOfType } from './types.js';

export function bind(machine: Machine, pattern: Pattern, given: Value, span: Span): void {
  const value =
    given.kind === 'constant' && given.value === undefined && pattern.fallback
      ? evaluate(machine, pattern.fallback)
      : given;
  for (const part of pattern.parts ?? [])
    bind(
      machine,
      part.pattern,
      part.key === '...'
        ? unknown('rest', { base: value, origin: originOf(value) })
        : memberOf(machine, value, part.key, span),
      span,
    );
  const { name } = pattern;
  if (!name) return;
  let held = value;
  if (value.kind === 'list' || value.kind === 'object')
    value.open ||= mutationsOf(machine.frame.module).mutated.has(name);
  else if (value.kind === 'constant') held = { declaredAt: machine.place(span), ...value };
  else if (value.kind !== 'closure' && value.kind !== 'type')
    held = { ...value, label: value.label && machine.active.length > 1 ? value.label : name };
  machine.frame.scope.declare(name, held, machine.guards.length, machine.uncertainty);
}

export function alwaysFails(events: Event[]): boolean {
  const end = events.find(
    (event) =>
      event.kind === 'fail' ||
      flatten([event]).some(({ kind }) => kind === 'exit') ||
      (event.kind === 'helper' && alwaysFails(event.body)),
  );
  return end?.kind === 'fail' || (end?.kind === 'helper' && alwaysFails(end.body));
}

export const alwaysLeaves = (events: Event[]): boolean =>
  events.some(
    (event) =>
      event.kind === 'exit' || (event.kind === 'branch' && alwaysLeaves(event.then) && alwaysLeaves(event.otherwise)),
  );

function truthOf(machine: Machine, test: Value): boolean | undefined {
  if (test.kind === 'constant') return Boolean(test.value);
  const known = [...machine.facts.slice(-12), ...machine.guards];
  return holds(test, known) ? true : holds(not(test), known) ? false : undefined;
}

/** Also a variable or a helper's result that is made from nothing but presence, as in a polling loop. */
function isPresence(value: Value, depth = 0): boolean {
  if (value.kind !== 'term') return false;
  if (/^(exists|isHittable)$/.test(value.name)) return true;
  if (value.base || value.origin !== 'local' || !value.label || depth > DEEPEST_VARIABLE) return false;
  const sources = (value.args ?? []).flatMap(unknownsOf);
  return sources.length > 0 && sources.every((source) => isPresence(source, depth + 1));
}

export function depthOf(claim: Value): 'existence' | 'absence' | 'content' {
  const unknowns = unknownsOf(claim);
  if (unknowns.length === 0 || !unknowns.every((value) => isPresence(value))) return 'content';
  return saysPresent(claim) ? 'existence' : 'absence';
}

/** Follows both sides of a condition. A side that always fails makes the condition an assertion. */
export function branch(
  machine: Machine,
  span: Span,
  test: Value,
  runThen: () => unknown,
  runOtherwise: () => unknown,
): void {
  const truth = truthOf(machine, test);
  if (truth !== undefined) {
    const isTautology = test.kind !== 'constant' && holds(truth ? test : not(test)) && unknownsOf(test).length > 0;
    if (isTautology && alwaysFails(machine.recordMaybe(undefined, truth ? runOtherwise : runThen)))
      machine.assert(span, { style: 'guard', claim: truth ? test : not(test), depth: 'content' });
    return void (truth ? runThen : runOtherwise)();
  }
  const { moment, tick } = machine;
  const then = machine.recordMaybe(test, runThen);
  const after = { moment: machine.moment, tick: machine.tick };
  // Nothing that the first side did has happened on the second.
  Object.assign(machine, { moment, tick });
  const otherwise = machine.recordMaybe(not(test), runOtherwise);
  Object.assign(machine, { moment: machine.moment + after.moment - moment, tick: machine.tick + after.tick - tick });

  const [thenFails, otherwiseFails] = [alwaysFails(then), alwaysFails(otherwise)];
  if (thenFails && otherwiseFails) return void machine.events.push(...then);
  if (!thenFails && !otherwiseFails)
    return void (then.length + otherwise.length > 0 && machine.emit(span, { kind: 'branch', test, then, otherwise }));
  const claim = thenFails ? not(test) : test;
  const subject = chainOf(unknownsOf(claim)[0]).at(-1)?.base;
  if (natureOf(test) !== 'setting') machine.assert(span, { style: 'guard', claim, subject, depth: depthOf(claim) });
  machine.events.push(...(thenFails ? otherwise : then));
}

const READS_FIXTURE =
  /^(readFileSync|readFile|readdirSync|readJson\w*|globSync|Bundle|contentsOfDirectory|allCases|Mirror|loadFixture\w*)$/;

/** A file that is kept with the tests is as good as a list that is written in them. */
const isFromFixture = (value: Value): boolean =>
  everyPart(value).some((part) => part.kind === 'term' && READS_FIXTURE.test(part.name)) &&
  !chainOf(value).some(({ origin, args }) => origin === 'app' && args);

/** Whether a list is one that the app gave, as against one written in the test or imported. */
function mayBeEmpty(value: Value): boolean {
  const over = settled(value);
  if (over.kind === 'list') return over.items.length === 0 && !(over.open && over.isFilled);
  if (over.kind === 'binary') return mayBeEmpty(over.right);
  if (over.kind !== 'term' || isFromFixture(over)) return false;
  // A list that is written with items, and later added to.
  const [written] = over.base ? [] : (over.args ?? []);
  if (over.name === over.label && written?.kind === 'list' && written.items.length > 0) return false;
  // The test makes it empty, so the test is what fills it.
  if (/^(Map|Set)$/.test(over.name) && over.args?.length === 0) return false;
  // A conversion such as UInt8(65) or [Int](0...50) is as its argument is.
  if (/^(U?Int\d*|call)$/.test(over.name) && over.args?.length === 1) return over.args.some(mayBeEmpty);
  const isAwaitedList = /^all(Settled)?$/.test(over.name) && chainOf(over)[0]?.name === 'Promise';
  if ((isAwaitedList || /^(Map|Set)$/.test(over.name)) && over.args?.[0]) return mayBeEmpty(over.args[0]);
  if (
    /^(entries|keys|values|from|enumerated|fill|map|sorted|reversed|slice|zip|indices|count|Array|init|stride|filter|min|split|components)$/.test(
      over.name,
    )
  ) {
    const source = [over.name === 'init' ? undefined : over.base, ...(over.args ?? [])].find(
      (part) => part && part.kind !== 'constant' && (originOf(part) !== 'builtin' || typeOf(part)),
    );
    return !/split|components/.test(over.name) && source !== undefined && mayBeEmpty(source);
  }
  return (
    natureOf(over) !== 'setting' &&
    (over.origin !== 'unresolved' || over.args !== undefined || typeOf(over) !== undefined) &&
    chainOf(over).some((link) => link.args ?? link.type ?? link.origin === 'local')
  );
}

const unfiltered = (list: Value): Value =>
  list.kind === 'term' && list.base && /^(filter|slice)$/.test(list.name) ? unfiltered(list.base) : list;

export function loopOver(machine: Machine, span: Span, over: Value, run: (item: Value) => unknown): void {
  const parts = everyPart(over);
  const isOnScreen = parts.some((part) => typeOf(part) === 'locator');
  // A list that set-up made without the app, such as the databases to run against, is as good as written.
  const key = timelessKey(unfiltered(over));
  const isFixture = !isOnScreen && machine.fixtures.has(key) && machine.fixtures.get(key) !== 'app';
  const canBeEmpty = !isFixture && mayBeEmpty(over);
  const isWritten = !canBeEmpty && !isOnScreen;
  const origin = parts.some(({ kind }) => kind === 'closure') ? 'unresolved' : isWritten ? 'ambient' : 'local';
  const holdsElements =
    over.kind === 'list'
      ? over.items.length > 0 && over.items.every((item) => typeOf(item) === 'locator')
      : typeOf(over) === 'list' && /^all($|Elements)/.test(chainOf(over).at(-1)?.name ?? '');
  machine.advance();
  const body = machine.recordMaybe(undefined, () =>
    run(unknown('item', { base: over, origin, type: holdsElements ? 'locator' : undefined })),
  );
  machine.emit(span, { kind: 'loop', over, mayBeEmpty: canBeEmpty, bounded: true, body });
}

function runWhile(machine: Machine, statement: StatementOf<'while'>): void {
  let over: Value = NOTHING;
  const body = machine.recordMaybe(undefined, () => {
    if (statement.test) over = evaluate(machine, statement.test);
    runBlock(machine, statement.body);
  });
  const unknowns = unknownsOf(over);
  const compares = (value: Value): boolean =>
    everyPart(value).some(
      (part) => part.kind === 'binary' && /^[<>]/.test(part.operator) && natureOf(part) !== 'screen',
    );
  const leavesOnCount = flatten(body).some(
    (event) =>
      (event.kind === 'branch' && compares(event.test)) || (event.kind === 'assertion' && compares(event.claim)),
  );
  const dependsOnApp = unknowns.some(
    (value) =>
      (typeOf(value) === 'count' && mayBeEmpty(value)) || everyPart(value).some((part) => typeOf(part) === 'locator'),
  );
  const leavesAtEnd = flatten(body).some(
    (event) => event.kind === 'branch' && alwaysLeaves(event.then) && depthOf(event.test) === 'content',
  );
  machine.emit(statement, {
    kind: 'loop',
    over,
    mayBeEmpty: !statement.runsOnce && dependsOnApp,
    bounded: compares(over) || leavesOnCount || leavesAtEnd || unknowns.some((value) => typeOf(value) === 'count'),
    body,
  });
}

function runSwallowing(machine: Machine, span: Span, work: () => unknown): void {
  machine.emit(span, { kind: 'try', body: machine.recordMaybe(undefined, work), handler: [], recorded: false });
}

function runTry(machine: Machine, statement: StatementOf<'try'>): void {
  const { body, handler, caught, finalizer, ...span } = statement;
  if (finalizer.some(({ kind }) => kind === 'return'))
    runSwallowing(machine, span, () => runTry(machine, { ...statement, finalizer: [] }));
  else if (handler) {
    const tried = machine.recordMaybe(undefined, () => runBlock(machine, body));
    const [stores, returns] = [machine.stores, machine.frame.returns.length];
    const handled = machine.recordMaybe(undefined, () =>
      runBlock(machine, handler, () => bind(machine, caught ?? {}, unknown('error'), span)),
    );
    const answers =
      machine.active.length > 1 && machine.frame.returns.slice(returns).some((value) => value !== NOTHING);
    machine.emit(span, { kind: 'try', body: tried, handler: handled, recorded: machine.stores > stores || answers });
  } else runBlock(machine, body);
  runBlock(machine, finalizer);
}

const DEEPEST_VARIABLE = 4;
const DISCARDED = 'discarded';

function runStatement(machine: Machine, statement: Statement): void {
  switch (statement.kind) {
    case 'expression': {
      const { value } = statement;
      const call = value.kind === 'unary' ? value.operand : value;
      if (call.kind === 'call' && lastName(call.callee) === 'allSettled')
        return runSwallowing(machine, statement, () => evaluate(machine, value));
      return discard(machine, evaluate(machine, value), statement);
    }
    case 'declare': {
      const { pattern, value, type } = statement;
      const given = value ? evaluate(machine, value) : valueOfType(machine, pattern.name ?? '', type);
      // In `const covers: Covers<A, B> = true` the compiler makes the check.
      const isTypeCheck = !machine.isSwift && /^[A-Z]/.test(type ?? '') && keyOf(given) === 'true';
      // A Set drops what its elements call equal.
      if (given.kind === 'list' && type?.startsWith('Set')) given.open = true;
      bind(machine, pattern, isTypeCheck ? soften(given) : given, statement);
      const binding = statement.isVariable && machine.frame.scope.find(pattern.name ?? '');
      if (binding) Object.assign(binding, { isVariable: true, isWrapped: statement.isWrapped });
      return;
    }
    case 'if':
      return branch(
        machine,
        statement,
        evaluate(machine, statement.test),
        () => runBlock(machine, statement.then),
        () => runBlock(machine, statement.otherwise),
      );
    case 'each':
      return loopOver(machine, statement, settled(evaluate(machine, statement.over)), (item) =>
        runBlock(machine, statement.body, () => bind(machine, statement.pattern, item, statement)),
      );
    case 'while':
      return runWhile(machine, statement);
    case 'try':
      return runTry(machine, statement);
    case 'block':
      return runBlock(machine, statement.body);
    case 'return':
      machine.frame.returns.push(statement.value ? evaluate(machine, statement.value) : NOTHING);
      return void machine.emit(statement, { kind: 'exit', how: 'return' });
    case 'throw': {
      const isSkip = chainOf(evaluate(machine, statement.value))[0]?.name === 'XCTSkip';
      return void machine.emit(statement, isSkip ? { kind: 'exit', how: 'skip' } : { kind: 'fail' });
    }
    case 'break':
    case 'continue':
      return void machine.emit(statement, { kind: 'exit', how: statement.kind });
  }
}

/** Tells the libraries that nothing uses a value, which is how `expect(x).toBeVisible` with no call is seen. */
export function discard(machine: Machine, value: Value, span: Span): void {
  if (value.kind !== 'term' && value.kind !== 'promise') return;
  dropPromise(machine, value, span);
  const call = { callee: unknown(DISCARDED, { origin: 'builtin' }), args: [value], labels: [], span };
  machine.libraries.some((library) => library(machine, call));
}

export const discardedBy = ({ callee, args }: { callee: Value; args: Value[] }): Value | undefined =>
  callee.kind === 'term' && callee.name === DISCARDED && !callee.base ? args[0] : undefined;

export function runStatements(machine: Machine, statements: Statement[]): void {
  const { module, scope, self, owner } = machine.frame;
  for (const statement of statements) {
    if (statement.kind === 'routine')
      scope.declare(statement.routine.name ?? '', {
        kind: 'closure',
        routine: statement.routine,
        module,
        scope,
        self,
        owner,
      });
    if (statement.kind === 'type')
      scope.declare(statement.declaration.name, {
        kind: 'type',
        name: statement.declaration.name,
        parts: [{ declaration: statement.declaration, module, scope }],
        statics: new Map(),
      });
  }
  for (const statement of statements) {
    runStatement(machine, statement);
    const last = machine.events.at(-1);
    // Code after a skip is still read, so that a disabled test shows what it would do.
    if (last?.kind === 'exit' && last.how !== 'skip' && last.via === machine.frame.via) break;
  }
}

function runBlock(machine: Machine, statements: Statement[], prepare?: () => void): void {
  if (statements.length === 0) return;
  machine.within({ ...machine.frame, scope: new Scope(machine.frame.scope) }, () => {
    prepare?.();
    runStatements(machine, statements);
  });
}
