import type { Module, Place, Routine, Span } from '../../syntax/syntax.js';
import type { Workspace } from '../../syntax/workspace.js';
import { fallsBackOnAnything, isWholeApp, usesOwnEquality } from '../generic-claims.js';
import { holds, unknownsOf } from '../logic.js';
import { elementOf } from '../meaning.js';
import type { Assertion, Event } from '../model.js';
import { unknown, type Closure, type Origin, type Term, type TypeValue, type Value } from '../values.js';
import { Scope } from './scope.js';

/** A call to something whose source is not followed. */
export interface Call {
  /** The function, as the last link of its chain. */
  callee: Term;
  args: Value[];
  labels: (string | undefined)[];
  span: Span;
  isNew?: boolean;
}

/** Knows one library. Returns the call's value, or undefined if the call is not its own. */
export type Library = (machine: Machine, call: Call) => Value | undefined;

export interface Frame {
  module: Module;
  scope: Scope;
  self?: Value;
  owner?: TypeValue;
  routine?: Routine;
  via: Place[];
  returns: Value[];
}

/** What is shared by all the tests of one audit. */
export interface Program {
  workspace: Workspace;
  moduleScopes: Map<string, Scope>;
  swiftTypes: Map<string, TypeValue | undefined>;
  cypressCommands?: Map<string, Closure>;
}

type Unplaced<T> = T extends Event ? Omit<T, 'at' | 'via'> : never;

const STEP_BUDGET = 60_000;

/** Walks a test's code without running it, and writes down what the test would do. */
export class Machine {
  events: Event[] = [];
  frame: Frame;
  /** The conditions of the branches now entered, and what has been asserted on the way here. */
  guards: Value[] = [];
  facts: Value[] = [];
  /** How many loops, try blocks and callbacks are entered. */
  uncertainty = 0;
  /** Counts things that may change the app. A reading is the same as another only within one moment. */
  moment = 0;
  /** As `moment`, and also counts waits, during which text and counts may settle. */
  tick = 0;
  /** How many assignments to outer variables there have been. */
  stores = 0;
  budget = STEP_BUDGET;
  inTest = false;
  hasUnnamedPicture = false;
  /** What the test has used that is not its own or the runner's: "files" for the file system, and otherwise "more". */
  readonly used = new Set<'files' | 'more'>();
  /** The test fails unless a stated number of assertions run. */
  countsAssertions = false;
  /** What set-up has stored, by key, and who gave it. */
  fixtures = new Map<string, Origin | undefined>();
  isSettingUp = false;
  /** Outside any test, the app was handed a function, through which it may change what the tests read. */
  hasLentFunction = false;
  readonly active: Routine[] = [];
  readonly ownMockCalls = new Set<string>();

  constructor(
    readonly program: Program,
    readonly entry: Module,
    readonly libraries: Library[],
    readonly usesPlaywright: boolean,
  ) {
    this.frame = { module: entry, scope: new Scope(), via: [], returns: [] };
  }

  get isSwift(): boolean {
    return this.entry.language === 'swift';
  }

  beginTest(): void {
    [this.guards, this.facts, this.budget, this.inTest] = [[], [], STEP_BUDGET, true];
    this.ownMockCalls.clear();
    this.used.clear();
    this.fixtures = new Map();
    this.countsAssertions = false;
    this.advance();
  }

  advance(): void {
    this.moment++;
    this.tick++;
  }

  place(span: Span): Place {
    return { module: this.frame.module, span };
  }

  emit<T extends Unplaced<Event>>(span: Span, event: T): T & Pick<Event, 'at' | 'via'> {
    const placed = Object.assign(event, { at: this.place(span), via: this.frame.via });
    this.hasUnnamedPicture ||= event.kind === 'screenshot' && event.name === undefined;
    this.events.push(placed);
    return placed;
  }

  /** The events that `work` emits, kept apart from the rest. */
  record(work: () => unknown): Event[] {
    const outer = this.events;
    const inner = (this.events = []);
    work();
    this.events = outer;
    return inner;
  }

  /** As `record`, for code that may not run: under a condition, or with none, an unknown number of times. */
  recordMaybe(condition: Value | undefined, work: () => unknown): Event[] {
    const facts = this.facts.length;
    if (condition) this.guards.push(condition);
    else this.uncertainty++;
    const events = this.record(work);
    if (condition) this.guards.pop();
    else this.uncertainty--;
    this.facts.length = facts;
    return events;
  }

  within<T>(frame: Frame, work: () => T): T {
    const outer = this.frame;
    this.frame = frame;
    const result = work();
    this.frame = outer;
    return result;
  }

  assert(span: Span, details: Pick<Assertion, 'claim' | 'depth'> & Partial<Assertion>): Assertion {
    const { claim, subject, depth } = details;
    const element = elementOf(subject);
    const isPage = element !== undefined && isWholeApp(element, this.isSwift) && (element === subject || this.isSwift);
    let vacuous = details.vacuous;
    // Where assertions are counted, even a constant one proves that its callback or branch ran.
    const marksArrival =
      this.countsAssertions && this.uncertainty + this.guards.length > 0 && unknownsOf(claim).length === 0;
    if (!marksArrival && holds(claim) && !(this.isSwift && usesOwnEquality(claim))) vacuous ??= 'always-true';
    else if (!marksArrival && this.guards.length > 0 && holds(claim, this.guards)) vacuous ??= 'repeats-guard';
    else if (isPage && depth === 'existence') vacuous ??= 'page-exists';
    else if (fallsBackOnAnything(claim)) vacuous ??= 'any-content';
    this.facts.push(claim);
    return this.emit(span, { kind: 'assertion', style: 'explicit', uncatchable: this.isSwift, ...details, vacuous });
  }

  /** Code that cannot be followed may assert anything. */
  giveBenefitOfDoubt(span: Span, name: string, args: Value[] = []): Assertion {
    this.advance();
    return this.emit(span, {
      kind: 'assertion',
      style: 'unresolved',
      claim: unknown(name, { args }),
      depth: 'content',
      uncatchable: this.isSwift,
    });
  }

  countAssertions(span: Span): void {
    this.countsAssertions = true;
    Object.assign(this.giveBenefitOfDoubt(span, 'count'), { uncatchable: true, counts: true });
  }

  act(call: Call): void {
    this.emit(call.span, { kind: 'action', name: call.callee.name, target: call.callee.base, args: call.args });
    this.advance();
  }

  /** `unit` is the seconds in one of `amount`. */
  wait(span: Span, fixed: boolean, amount: Value | undefined, unit: number): void {
    const known =
      amount?.kind === 'constant' && typeof amount.value === 'number' ? { amount, seconds: amount.value * unit } : {};
    this.emit(span, { kind: 'wait', fixed, ...known });
    if (fixed) this.advance();
    else this.tick++;
  }
}
