import type { Module, Place } from '../syntax/syntax.js';
import type { Constant, Value } from './values.js';

// The one model of a test: what it does, in order, with helpers followed. Rules read only this.

interface Located {
  at: Place;
  /** The calls that led to it, outermost first. */
  via: Place[];
}

export interface Assertion extends Located {
  kind: 'assertion';
  /**
   * explicit: expect, assert, XCTAssert. wait: a wait that throws. guard: a throw or XCTFail behind a condition.
   * unresolved: a helper that could not be followed, and may assert.
   */
  style: 'explicit' | 'wait' | 'guard' | 'unresolved';
  /** What must be true for it to pass. */
  claim: Value;
  subject?: Value;
  /** How much it says about its subject. */
  depth: 'existence' | 'absence' | 'change' | 'content';
  /** It records a failure instead of throwing, so no catch can stop it. */
  uncatchable?: boolean;
  /** Why it cannot fail. "repeats-guard" and "page-exists" are harmless beside real assertions. */
  vacuous?: 'always-true' | 'uncalled' | 'any-content' | 'repeats-guard' | 'page-exists';
  /** It is the call of `done` or `resolve` that the test waits for. */
  completes?: boolean;
  /** It states how many assertions must run. */
  counts?: boolean;
  /** The statement that drops the promise on which it depends. */
  notAwaited?: Place;
}

export interface Action extends Located {
  kind: 'action';
  name: string;
  target?: Value;
  args: Value[];
}

export interface Wait extends Located {
  kind: 'wait';
  fixed: boolean;
  seconds?: number;
  amount?: Constant;
}

export interface Screenshot extends Located {
  kind: 'screenshot';
  /** As the code gives it, with "*" for parts that are not known. */
  name?: string;
  target?: Value;
}

export interface Branch extends Located {
  kind: 'branch';
  test: Value;
  then: Event[];
  otherwise: Event[];
}

export interface Loop extends Located {
  kind: 'loop';
  /** The list that it goes over, or its condition. */
  over: Value;
  mayBeEmpty: boolean;
  bounded: boolean;
  body: Event[];
}

export interface Attempt extends Located {
  kind: 'try';
  body: Event[];
  handler: Event[];
  /** The handler returns or stores something, so the failure is not simply lost. */
  recorded: boolean;
}

export interface Group extends Located {
  kind: 'helper' | 'callback' | 'step';
  name: string;
  body: Event[];
  /** A callback that nothing waits for. */
  mayNeverRun?: boolean;
}

export interface Exit extends Located {
  kind: 'exit';
  how: 'return' | 'break' | 'continue' | 'skip';
}

/** fail: throw or XCTFail. may-throw: Swift's `try`. lookup: an element found by name or index. monitor: an interruption monitor. */
export interface Mark extends Located {
  kind: 'fail' | 'may-throw' | 'lookup' | 'monitor';
  value?: Value;
}

export type Event = Assertion | Action | Wait | Screenshot | Branch | Loop | Attempt | Group | Exit | Mark;

export interface Test {
  /** Enclosing suites, then its own name as the runner reports it. */
  path: string[];
  /** Its title, display name and tags, for matching against criteria. */
  title: string;
  at: Place;
  /** Where its suites are declared, outermost first, with the tags or display name of each. */
  suites?: (Place & { label?: string })[];
  /** It is in a language that is not interpreted, so it has no events. */
  isUnread?: boolean;
  /** All that it uses beside its own code and its runner: nothing, or only the file system. Absent if it uses more. */
  usesOnly?: 'itself' | 'files';
  focused?: Place;
  disabled?: Place;
  /** From beforeEach and setUp. */
  setup: Event[];
  /** What they stored, by key. */
  fixtures?: ReadonlyMap<string, unknown>;
  /** From afterEach and tearDown. */
  teardown: Event[];
  events: Event[];
}

export interface TestFile {
  module: Module;
  tests: Test[];
}

export function innerEvents(event: Event): Event[] {
  if (event.kind === 'branch') return [...event.then, ...event.otherwise];
  if (event.kind === 'try') return [...event.body, ...event.handler];
  return 'body' in event ? event.body : [];
}

/** Every event in order, each group before its contents. */
export function flatten(events: Event[], into: Event[] = []): Event[] {
  for (const event of events) {
    into.push(event);
    flatten(innerEvents(event), into);
  }
  return into;
}

export const eventsOf = <Kind extends Event['kind']>(events: Event[], kind: Kind): (Event & { kind: Kind })[] =>
  flatten(events).filter((event): event is Event & { kind: Kind } => event.kind === kind);

export const contains = (outer: Place, inner: Place): boolean =>
  outer.module === inner.module && inner.span.start >= outer.span.start && inner.span.end <= outer.span.end;

/** The line of the test's own body that an event comes from. */
export const siteOf = (test: Test, event: Event): Place =>
  [...event.via, event.at].findLast((place) => contains(test.at, place)) ?? event.via[0] ?? event.at;

export const isWrittenIn = (test: Test, event: Event): boolean => contains(test.at, event.at);

export const cannotFail = ({ vacuous }: Assertion): boolean =>
  vacuous === 'always-true' || vacuous === 'uncalled' || vacuous === 'any-content';
