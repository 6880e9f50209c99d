import { oncePer } from '../support/once.js';
import { textAt } from '../syntax/syntax.js';
import { alwaysFails, alwaysLeaves } from './interpret/statements.js';
import { unknownsOf } from './logic.js';
import { natureOf, shareSubject } from './meaning.js';
import {
  contains,
  eventsOf,
  flatten,
  type Assertion,
  type Attempt,
  type Branch,
  type Event,
  type Exit,
  type Group,
  type Loop,
  type Test,
} from './model.js';
import { assertsTrouble, claimAcceptsBoth, expectsNothing, troubledSide } from './outcomes.js';
import { chainOf, everyPart, originOf, unknown, type Value } from './values.js';

// Finds which assertions every path to a green result must pass, and what lets the others be missed.

export interface Bypass {
  reason: 'guard' | 'exit' | 'skip' | 'empty-loop' | 'swallowed' | 'only-on-error' | 'never-called' | 'either-outcome';
  cause: Event;
}

export interface Paths {
  /** Assertions that can fail and cannot be missed. */
  sure: Set<Assertion>;
  bypassed: Map<Assertion, Bypass>;
  /** Assertions and branches that accept success and failure alike. */
  eitherOutcome: Set<Event>;
  /** A failure that nothing can avoid: the test is not written yet. */
  unavoidable: Set<Event>;
}

interface Result {
  sure: Assertion[];
  /** A way out, taken when something is missing, that passes over what follows. */
  escape?: Bypass & { how: Exit['how'] };
}

const NOTHING_SURE: Result = { sure: [] };

/** Conversions that Swift makes optional, though they succeed for what a test writes out. */
const neverFails = (condition: Value): boolean =>
  unknownsOf(condition).every(
    (value) =>
      value.kind === 'term' &&
      /^(data|URL|UUID)$/.test(value.name) &&
      value.args !== undefined &&
      originOf(value.base) !== 'app',
  );

/** A suite's own `expectEqual`: it compares what it is given, and reports in a way of its own. */
function isOwnMatcher({ kind, name, body }: Group): boolean {
  const branches = eventsOf(body, 'branch');
  return (
    kind === 'helper' &&
    /^_?(assert|expect)/i.test(name) &&
    branches.length > 0 &&
    branches.every(({ test }) => natureOf(test) !== 'screen')
  );
}

class PathFinder {
  readonly paths: Paths = { sure: new Set(), bypassed: new Map(), eitherOutcome: new Set(), unavoidable: new Set() };
  private readonly assertions: Assertion[];
  private readonly isCounted: boolean;

  constructor(private readonly test: Test) {
    this.assertions = eventsOf(test.events, 'assertion').filter(({ vacuous }) => !vacuous);
    this.isCounted = this.assertions.some(({ counts }) => counts);
  }

  private bypass(assertions: Assertion[], bypass: Bypass): Assertion[] {
    for (const assertion of assertions) this.paths.bypassed.set(assertion, bypass);
    return [];
  }

  sequence(events: Event[]): Result {
    const failure = events.findIndex(({ kind }) => kind === 'fail');
    // A search that fails unless it has left early is an assertion, whatever it catches on the way.
    if (
      failure > 0 &&
      flatten(events.slice(0, failure)).some(
        (event) => event.kind === 'exit' && event.how === 'return' && event.via.length === events[failure]?.via.length,
      )
    )
      return { sure: [this.standIn(events[failure])] };
    const result: Result = { sure: [] };
    for (const [index, event] of events.entries()) {
      const rest = events.slice(index + 1);
      const splits =
        event.kind === 'branch' && rest.length > 0 && alwaysLeaves(event.then) !== alwaysLeaves(event.otherwise);
      const { sure, escape } = splits ? this.branch(event, rest) : this.event(event);
      result.sure.push(...(result.escape ? this.bypass(sure, result.escape) : sure));
      result.escape ??= escape;
      if (splits || event.kind === 'exit') break;
    }
    return result;
  }

  private standIn(event: Event | undefined): Assertion {
    return {
      kind: 'assertion',
      style: 'guard',
      claim: unknown('failure'),
      depth: 'content',
      at: event?.at ?? this.test.at,
      via: event?.via ?? [],
    };
  }

  private event(event: Event): Result {
    switch (event.kind) {
      case 'assertion':
        if (event.vacuous) return NOTHING_SURE;
        if (!claimAcceptsBoth(event, this.test.title)) return { sure: [event] };
        if (event.style !== 'wait') this.paths.eitherOutcome.add(event);
        return NOTHING_SURE;
      case 'branch':
        return this.branch(event, []);
      case 'loop':
        return this.loop(event);
      case 'try':
        return this.attempt(event);
      case 'helper':
      case 'callback':
      case 'step': {
        const { sure, escape } = this.sequence(event.body);
        if (sure.length === 0 && isOwnMatcher(event)) return { sure: [this.standIn(event)] };
        if (event.mayNeverRun) return { sure: this.bypass(sure, { reason: 'never-called', cause: event }) };
        return { sure, escape: escape?.how === 'skip' ? escape : undefined };
      }
      default:
        return NOTHING_SURE;
    }
  }

  /** `rest` is what follows the branch, when only one side goes on to it. */
  private branch(branch: Branch, rest: Event[]): Result {
    const side = (own: Event[]): Result & { exit?: Exit } => {
      const exit = alwaysLeaves(own)
        ? eventsOf(own, 'exit').findLast(({ via }) => via.length === branch.via.length)
        : eventsOf(
            own.filter(({ kind }) => kind === 'helper'),
            'exit',
          ).find(({ how }) => how === 'skip');
      return { ...this.sequence(alwaysLeaves(own) ? own : [...own, ...rest]), exit };
    };
    const sides = { then: side(branch.then), otherwise: side(branch.otherwise) };
    const both = [sides.then, sides.otherwise];
    const sure = both.flatMap((result) => result.sure);
    const inherited = sides.then.escape ?? sides.otherwise.escape;
    if (natureOf(branch.test) === 'setting' || neverFails(branch.test)) return { sure, escape: inherited };

    const troubled = troubledSide(branch.test);
    const [bad, good] = [sides[troubled], sides[troubled === 'then' ? 'otherwise' : 'then']];
    const ownOfBad = new Set(flatten(branch[troubled]));
    const acts = [...ownOfBad].some(({ kind }) => kind === 'action');
    if (
      bad.sure.length > 0 &&
      !acts &&
      (natureOf(branch.test) === 'screen' ||
        (good.sure.length > 0 && bad.sure.some(({ style }) => style === 'explicit'))) &&
      bad.sure.every((assertion) => ownOfBad.has(assertion) && assertsTrouble(assertion)) &&
      !good.sure.some(assertsTrouble) &&
      !(this.isCounted && good.sure.length === 0) &&
      !this.expectsTrouble(branch) &&
      !this.isPinnedElsewhere(branch)
    ) {
      this.paths.eitherOutcome.add(branch);
      return { sure: this.bypass(sure, { reason: 'either-outcome', cause: branch }) };
    }
    if (both.every((result) => result.sure.length > 0)) return { sure, escape: inherited };
    // "If it is not there yet, make sure that it comes" checks on both sides.
    const ensures = bad.sure.some(
      (assertion) =>
        ownOfBad.has(assertion) &&
        (assertion.style === 'guard' || (assertion.depth !== 'absence' && shareSubject(assertion.claim, branch.test))),
    );
    if (ensures) return { sure, escape: inherited };
    const exit = both.find((result) => result.exit && result.sure.length === 0)?.exit;
    const bypass: Bypass = { reason: exit ? (exit.how === 'skip' ? 'skip' : 'exit') : 'guard', cause: branch };
    return {
      sure: this.bypass(sure, bypass),
      escape: exit && exit.how !== 'break' ? { ...bypass, how: exit.how } : inherited,
    };
  }

  /** Whether other checks settle which side is taken: the condition is on what the test itself passed in, or the test waits for success. */
  private isPinnedElsewhere(branch: Branch): boolean {
    const isOwnInput = unknownsOf(branch.test).every(
      (value) =>
        chainOf(value).every(({ base, args }) => !args && base?.kind !== 'term') &&
        everyPart(value).some(({ kind }) => kind === 'object'),
    );
    const inside = new Set(flatten([branch]));
    const isInCallback = eventsOf(this.test.events, 'callback').some(({ body }) => flatten(body).includes(branch));
    return (
      isOwnInput ||
      (isInCallback &&
        this.assertions.some((other) => !inside.has(other) && other.style === 'explicit' && !assertsTrouble(other)))
    );
  }

  /** Whether the test has already asserted a failure of the thing that a branch looks into. */
  private expectsTrouble(branch: Branch): boolean {
    const before = this.test.events.slice(0, Math.max(0, this.test.events.indexOf(branch)));
    return before.some(
      (event) => event.kind === 'assertion' && assertsTrouble(event) && shareSubject(event.claim, branch.test),
    );
  }

  private loop(loop: Loop): Result {
    const { sure, escape } = this.sequence(loop.body);
    const leaves = escape?.how === 'continue' ? undefined : escape;
    if (!loop.mayBeEmpty || sure.length === 0) return { sure, escape: leaves };
    const inside = new Set(flatten(loop.body));
    const isSized = this.assertions.some(
      (assertion) => !inside.has(assertion) && shareSubject(assertion.claim, loop.over),
    );
    return { sure: isSized ? sure : this.bypass(sure, { reason: 'empty-loop', cause: loop }), escape: leaves };
  }

  private attempt(attempt: Attempt): Result {
    const { body, handler } = attempt;
    const [tried, handled] = [this.sequence(body), this.sequence(handler)];
    const isSwift = this.test.at.module.language === 'swift';
    // "It must throw": the body ends in a failure that the handler does not simply absorb.
    const endsInFailure =
      alwaysFails(body) ||
      body.at(-1)?.kind === 'fail' ||
      (isSwift && /\b(XCTFail|Issue\.record)\(/.test(textAt(attempt.at).split(/\}\s*catch\b/)[0] ?? ''));
    if (endsInFailure && (isSwift || handled.sure.length > 0 || eventsOf(handler, 'fail').length > 0))
      return { sure: [this.standIn(attempt)] };
    if (eventsOf(handler, 'fail').length > 0 || handled.sure.some(({ style }) => style === 'guard')) {
      const reports =
        isSwift ||
        (alwaysFails(handler) &&
          handler.some(
            (event) =>
              event.kind === 'fail' &&
              !/^throw\s+\w+;?$/.test(event.at.module.text.slice(event.at.span.start, event.at.span.end)),
          ));
      return { ...tried, sure: tried.sure.length === 0 && reports ? [this.standIn(attempt)] : tried.sure };
    }
    // Giving nothing and throwing are two spellings of one refusal.
    const stated = tried.sure.filter(({ style }) => style !== 'unresolved');
    const isRefusal = stated.length > 0 && stated.every(expectsNothing);
    if (isRefusal && (isSwift || handled.sure.length > 0)) return { sure: [...tried.sure, ...handled.sure] };
    if (handled.sure.length > 0 && tried.sure.length > 0) {
      const all = [...tried.sure, ...handled.sure];
      const onlyCalls = stated.length === 0;
      if (!handled.sure.every(assertsTrouble) || tried.sure.some(assertsTrouble) || (onlyCalls && this.isCounted))
        return { sure: all };
      if (!onlyCalls) this.paths.eitherOutcome.add(attempt);
      return { sure: this.bypass(all, { reason: onlyCalls ? 'only-on-error' : 'either-outcome', cause: attempt }) };
    }
    this.bypass(handled.sure, { reason: 'only-on-error', cause: attempt });
    const events = flatten(body);
    const firstThrow = isSwift ? events.findIndex(({ kind }) => kind === 'may-throw') : -1;
    const survives = (assertion: Assertion): boolean =>
      Boolean(assertion.uncatchable) && (firstThrow < 0 || events.indexOf(assertion) < firstThrow);
    const thrown = !isSwift && alwaysFails(body) ? [this.standIn(attempt)] : [];
    this.bypass([...tried.sure.filter((assertion) => !survives(assertion)), ...thrown], {
      reason: 'swallowed',
      cause: attempt,
    });
    return { sure: tried.sure.filter(survives), escape: tried.escape };
  }
}

function unavoidableFailures(events: Event[]): Event[] {
  if (
    events.some(
      (event) =>
        event.kind !== 'exit' &&
        event.kind !== 'step' &&
        event.kind !== 'helper' &&
        eventsOf([event], 'exit').length > 0,
    )
  )
    return [];
  return events.flatMap((event) =>
    event.kind === 'fail'
      ? [event]
      : event.kind === 'step' || event.kind === 'helper'
        ? unavoidableFailures(event.body)
        : [],
  );
}

/** A test cannot end without its `done`, so what shares a condition with it is sure. Other checks it does not make up for. */
function weighCompletions({ sure, bypassed }: Paths): void {
  const completions = [...sure].filter(({ completes }) => completes);
  for (const [assertion, { reason, cause }] of bypassed) {
    const isShared = ({ at }: Assertion): boolean =>
      reason === 'exit'
        ? cause.via.length > 0 && at.module === cause.at.module && at.span.start > cause.at.span.end
        : (reason === 'guard' || reason === 'empty-loop') && contains(cause.at, at);
    if (completions.some(isShared) && bypassed.delete(assertion)) sure.add(assertion);
  }
  if ([...bypassed.keys()].some(({ style }) => style === 'explicit')) completions.forEach((one) => sure.delete(one));
}

export const pathsOf = oncePer((test: Test): Paths => {
  const finder = new PathFinder(test);
  const paths = {
    ...finder.paths,
    sure: new Set(finder.sequence(test.events).sure),
    unavoidable: new Set(unavoidableFailures(test.events)),
  };
  weighCompletions(paths);
  return paths;
});

/** Where a test is switched off: by its declaration, or by a skip that always runs. */
export const disabledAt = (test: Test): Test['disabled'] =>
  test.disabled ?? [...test.setup, ...test.events].find((event) => event.kind === 'exit' && event.how === 'skip')?.at;
