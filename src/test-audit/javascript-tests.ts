import type { Module, Place } from '../syntax/syntax.js';
import { awaitCompletion } from './interpret/callbacks.js';
import { invoke } from './interpret/calls.js';
import { Machine, type Call, type Library, type Program } from './interpret/machine.js';
import { Scope } from './interpret/scope.js';
import { branch, runStatements } from './interpret/statements.js';
import { assertLibrary } from './libraries/assert.js';
import { cypressLibrary } from './libraries/cypress.js';
import { detoxLibrary, isDetox } from './libraries/detox.js';
import { expectLibrary } from './libraries/expect.js';
import { mocksLibrary } from './libraries/mocks.js';
import { playwrightLibrary } from './libraries/playwright.js';
import { standard } from './libraries/standard.js';
import { isWebdriver, webdriverLibrary } from './libraries/webdriver.js';
import { contains, type Event, type Test } from './model.js';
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

interface Suite {
  path: string[];
  hooks: { when: 'before' | 'after'; body: Closure; runner: Term }[];
  parent?: Suite;
  places: NonNullable<Test['suites']>;
  focused?: Place;
  disabled?: Place;
}

interface Declared extends Pick<Test, 'path' | 'title' | 'at' | 'focused' | 'disabled'> {
  suite: Suite;
  body?: Closure;
  runner: Term;
}

const RUNNER = /^([xf]?(test|it|describe)|specify|context|suite|(before|after)(Each|All)?|mergeTests)$/;
/** The assertions of AVA, tape and tap, which are methods of the test's context. */
const CONTEXT_ASSERTION =
  /^(is|not(Ok|Equal|Same|DeepEqual|Regex|Throws\w*)?|true|false|truthy|falsy|(deep|strict)?[eE]quals?|same|like|match|ok|throws\w*|rejects|snapshot|regex)$/;
const BUILT_IN_FIXTURE = /^(page|context|browser|request|playwright)$/;
const SETTING_FIXTURE =
  /^(browserName|isMobile|baseURL|viewport|headless|channel|hasTouch|locale|javaScriptEnabled|colorScheme|offline|timezoneId|userAgent|deviceScaleFactor|defaultBrowserType)$/;

/** What a fixture hands to its test, found by following the fixture to its `use` call. */
function fixtureValue(machine: Machine, runner: Term, name: string, made: Map<string, Value>): Value {
  const known = made.get(name);
  if (known) return known;
  const fallback = unknown(name, {
    origin: BUILT_IN_FIXTURE.test(name) ? 'builtin' : SETTING_FIXTURE.test(name) ? 'ambient' : 'unresolved',
  });
  made.set(
    name,
    /^(expect|assert|skip)$/.test(name)
      ? unknown(name, { origin: 'builtin', base: name === 'skip' ? unknown('t') : undefined })
      : fallback,
  );
  const given = everyPart(runner).flatMap((part) =>
    part.kind === 'term' && part.name === 'extend' ? (fieldOf(part.args?.[0], name) ?? []) : [],
  )[0];
  const fixture = given?.kind === 'list' ? given.items[0] : given;
  if (fixture?.kind === 'closure') {
    const use = unknown('use', { origin: 'builtin' });
    const capture: Library = (_, { callee, args }) =>
      callee.key === use.key ? (made.set(name, args[0] ?? fallback), NOTHING) : undefined;
    machine.libraries.unshift(capture);
    invoke(
      machine,
      fixture,
      [parametersFor(machine, runner, fixture, made)[0] ?? NOTHING, use, unknown('testInfo')],
      fixture.routine,
    );
    machine.libraries.shift();
  } else if (fixture) made.set(name, unknown(name, { origin: 'ambient' }));
  return made.get(name) ?? fallback;
}

function parametersFor(machine: Machine, runner: Term, { routine }: Closure, made: Map<string, Value>): Value[] {
  const table = chainOf(runner).find(({ name }) => name === 'each' || name === 'for');
  return routine.parameters.map(({ name, parts }, index): Value => {
    if (table)
      return unknown(name ?? 'row', {
        origin: everyPart(table).some(({ kind }) => kind === 'closure') ? 'unresolved' : 'ambient',
      });
    if (!parts || index > 0) return unknown(name ?? 'context');
    return {
      kind: 'object',
      key: newKey(),
      fields: new Map(parts.map(({ key }) => [key, fixtureValue(machine, runner, key, made)])),
    };
  });
}

/** Collects the suites, tests and hooks that a file's top level declares. */
class Collector {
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

const lineageOf = (suite: Suite | undefined): Suite[] => (suite ? [...lineageOf(suite.parent), suite] : []);

export function readJavaScriptTests(program: Program, module: Module): Test[] {
  const collector = new Collector();
  const libraries = [
    collector.library,
    ...(isDetox(module.text) ? [detoxLibrary] : []),
    ...(isWebdriver(module.text) ? [webdriverLibrary] : []),
    expectLibrary,
    cypressLibrary,
    playwrightLibrary,
    assertLibrary,
    mocksLibrary,
    standard,
  ];
  const usesPlaywright =
    /playwright|\bpage\.(goto|locator|getBy)|async\s*\(\s*\{[^}]*\b\w*[pP]age\b[^}]*\}/.test(module.text) ||
    [...module.imports.values()].some(
      ({ source }) =>
        /fixtures?/.test(source) &&
        /playwright/.test(program.workspace.textOrNothing(program.workspace.resolve(module.file, source) ?? '')),
    );
  const machine = new Machine(program, module, libraries, usesPlaywright);
  machine.budget = Infinity;
  machine.frame.scope = new Scope();
  machine.record(() => runStatements(machine, module.body));

  // These bring code in with no name to follow.
  const hasHiddenImports =
    /^import ['"]|\bimport\(|(import|require)Actual|^require\(|\.prototype\b|<[A-Z]\w*[\s/>]/m.test(module.text);
  return collector.declared.map(({ suite, body, runner, ...test }) => {
    machine.beginTest();
    const made = new Map<string, Value>();
    const run = (closure: Closure, parameters: Value[]): Event[] =>
      machine.record(() => invoke(machine, closure, parameters, closure.routine, { as: 'inline' }));
    const hooks = (when: string): Event[] =>
      lineageOf(suite)
        .flatMap((level) => level.hooks.filter((hook) => hook.when === when))
        .flatMap((hook) => run(hook.body, parametersFor(machine, hook.runner, hook.body, made)));
    let parameters: Value[] = [];
    machine.isSettingUp = true;
    const setup = machine.record(() => {
      machine.events.push(...hooks('before'));
      if (body) parameters = parametersFor(machine, runner, body, made);
    });
    machine.isSettingUp = false;
    machine.facts = [];
    const events = body
      ? run(body, parameters)
      : machine.record(() => machine.giveBenefitOfDoubt(test.at.span, 'body'));
    const done = body?.routine.parameters.find(({ name }) => name === 'done' || name === 'cb');
    if (body) events.push(...machine.record(() => awaitCompletion(machine, body, done?.name)));
    const usesOnly =
      machine.used.has('more') || hasHiddenImports ? undefined : machine.used.has('files') ? 'files' : 'itself';
    return {
      ...test,
      usesOnly,
      suites: suite.places,
      disabled: test.disabled ?? suite.disabled,
      setup,
      fixtures: new Set(machine.fixtures.keys()),
      events,
      teardown: hooks('after'),
    };
  });
}
