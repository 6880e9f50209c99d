import type { Place } from '../syntax/syntax.js';
import { invoke } from './interpret/calls.js';
import type { Call, Library, Machine } from './interpret/machine.js';
import { branch } from './interpret/statements.js';
import { contains, type Test } from './model.js';
import {
  chainOf,
  constant,
  everyPart,
  fieldOf,
  newKey,
  NOTHING,
  stringOf,
  unknown,
  type Closure,
  type Term,
  type Value,
} from './values.js';

export interface Suite {
  path: string[];
  hooks: { when: 'before' | 'after'; body: Closure; runner: Term }[];
  parent?: Suite;
  places: NonNullable<Test['suites']>;
  focused?: Place;
  disabled?: Place;
}

export interface Declared extends Pick<Test, 'path' | 'title' | 'at' | 'focused' | 'disabled'> {
  suite: Suite;
  body?: Closure;
  runner: Term;
}

const RUNNER = /^([xf]?(test|it|describe)|specify|context|suite|(before|after)(Each|All)?|mergeTests)$/;
/** The assertions of AVA, tape and tap, which are methods of the test's context. */
const CONTEXT_ASSERTION =
  /^(is|not(Ok|Equal|Same|DeepEqual|Regex|Throws\w*)?|true|false|truthy|falsy|(deep|strict)?[eE]quals?|same|like|match|ok|throws\w*|rejects|snapshot|regex)$/;

/** Collects the suites, tests and hooks that a file's top level declares. */
export class Collector {
  declared: Declared[] = [];
  private readonly lastDeclared = new Map<Closure, { title?: string; suite: Suite; isOff: boolean; from: number }>();
  private suite: Suite = { path: [], hooks: [], places: [] };

  readonly library: Library = (machine, call) => {
    const { callee, args } = call;
    const chain = chainOf(callee);
    const start = chain.findIndex(
      (link, index) =>
        RUNNER.test(link.name) && chain.slice(0, index).every((before) => before.origin === 'package' && !before.args),
    );
    // Playwright's `test.expect` is its `expect`.
    if (chain.some((link) => link.name === 'expect')) return undefined;
    if (machine.inTest) return this.duringTest(machine, call, start >= 0);
    const isAliased = chain[0]?.origin === 'unresolved' && /[a-z]Test$/.test(chain[0].name);
    if (start < 0 && !isAliased) return undefined;
    if (/^(extend|each|for|skipIf|runIf|mergeTests)$/.test(callee.name) && !callee.args)
      return { ...callee, args, key: newKey() };
    if (machine.frame.module === machine.entry || machine.frame.via.length > 0)
      this.declare(machine, call, chain.map(({ name }) => name).join('.'));
    return NOTHING;
  };

  private declare(machine: Machine, { callee, args, span }: Call, name: string): void {
    const body = args
      .flatMap((value) => (value.kind === 'choice' ? [value.otherwise, value.then] : value))
      .findLast((value) => value.kind === 'closure');
    const [first] = args;
    // Behind a project's own wrapper of `test`, the place is where the body is written.
    const own = machine.place(span);
    const holdsBody = (place: Place): boolean => !!body && contains(place, { module: body.module, span: body.routine });
    const at = [...machine.frame.via, own].findLast(holdsBody) ?? own;
    const option = (key: string): boolean =>
      args.some((value) => {
        const field = fieldOf(value, key);
        return field?.kind === 'constant' && Boolean(field.value);
      });
    const marks = {
      focused: /\.only\b|^f/.test(name) || option('only') ? at : this.suite.focused,
      disabled: /\.(skip|fixme|todo)\b|^x/.test(name) || option('skip') || option('todo') ? at : this.suite.disabled,
    };
    const hook = /(before|after)(Each|All)?$/.exec(name)?.[1];
    const title = stringOf(first) ?? (first && first.kind !== 'closure' && body ? '*' : undefined);
    if (hook)
      return void (
        body && this.suite.hooks.push({ when: hook === 'before' ? 'before' : 'after', body, runner: callee })
      );
    if (/\.(use|configure|setTimeout|slow|info)$/.test(name)) return;
    if (body && at !== own && this.isRepeat(body, title, marks.disabled !== undefined)) return;
    const tags = args.flatMap((value) =>
      value.kind === 'object' ? everyPart(value).flatMap((part) => stringOf(part) ?? []) : [],
    );
    if (/describe|context|suite/.test(name)) {
      const outer = this.suite;
      this.suite = {
        path: title === undefined ? outer.path : [...outer.path, title],
        hooks: [],
        parent: outer,
        places: at.module === machine.entry ? [...outer.places, { ...at, label: tags.join(' ') }] : outer.places,
        ...marks,
      };
      if (body)
        invoke(
          machine,
          body,
          body.routine.parameters.map(() => unknown('row', { origin: 'ambient' })),
          span,
          { as: 'callback' },
        );
      this.suite = outer;
    } else if (title !== undefined) {
      // A body that is wrapped or imported may do anything.
      const hidden = !body && args.length > 1 && args.at(-1)?.kind === 'term';
      this.declared.push({
        path: [...this.suite.path, title],
        title: [title, ...tags].join(' '),
        at,
        ...marks,
        disabled: marks.disabled ?? (body || hidden ? undefined : at),
        suite: this.suite,
        body,
        runner: callee,
      });
    } else if (marks.disabled === at && (!first || (first.kind === 'constant' && first.value)))
      this.suite.disabled = at;
  }

  /** A wrapper declares its body once on each side of its conditions. The first that is not skipped stands. */
  private isRepeat(body: Closure, title: string | undefined, isOff: boolean): boolean {
    const earlier = this.lastDeclared.get(body);
    if (earlier?.suite === this.suite && earlier.title === title) {
      if (isOff || !earlier.isOff) return true;
      this.declared = this.declared.slice(0, earlier.from);
    }
    this.lastDeclared.set(body, { title, suite: this.suite, isOff, from: this.declared.length });
    return false;
  }

  private duringTest(machine: Machine, { callee, args, span }: Call, isRunner: boolean): Value | undefined {
    const [first] = args;
    const body = args.find((value) => value.kind === 'closure');
    // AVA's `t.try` hands its callback a context of its own.
    const owner = callee.base?.kind === 'term' ? callee.base : undefined;
    const isAttempt = owner?.base?.kind === 'term' && owner.base.name === 't' && /^t\w*$/.test(owner.name);
    const isContext = isAttempt || /^(t|ctx|context|testInfo|this|step|info)$/.test(owner?.name ?? '');
    if (!isRunner && !isContext) return undefined;
    if (body && /^(step|test|it)$/.test(callee.name))
      return invoke(machine, body, [unknown('t')], span, { as: 'step', name: stringOf(first) ?? '' });
    if (/^(skip|fixme|todo)$/.test(callee.name) && !body) {
      const condition = first && stringOf(first) === undefined ? first : constant(true);
      branch(
        machine,
        span,
        condition,
        () => machine.emit(span, { kind: 'exit', how: 'skip' }),
        () => undefined,
      );
    } else if (callee.name === 'plan') machine.countAssertions(span);
    else if (callee.name === 'fail' && !isRunner && owner?.name === 't') machine.emit(span, { kind: 'fail' });
    else if (CONTEXT_ASSERTION.test(callee.name)) machine.giveBenefitOfDoubt(span, callee.name);
    else if (!isRunner) return undefined;
    return unknown(callee.name, { base: callee.base, origin: 'builtin' });
  }
}
