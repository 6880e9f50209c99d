import type { Module } from '../syntax/syntax.js';
import { awaitCompletion } from './interpret/callbacks.js';
import { invoke } from './interpret/calls.js';
import { Machine, type Program } from './interpret/machine.js';
import { Scope } from './interpret/scope.js';
import { runStatements } from './interpret/statements.js';
import { Collector, type Suite } from './javascript-collector.js';
import { parametersFor } from './javascript-fixtures.js';
import { assertLibrary } from './libraries/assert.js';
import { cypressLibrary } from './libraries/cypress.js';
import { detoxLibrary, isDetox } from './libraries/detox.js';
import { expectLibrary } from './libraries/expect.js';
import { mocksLibrary } from './libraries/mocks.js';
import { playwrightLibrary } from './libraries/playwright.js';
import { standard } from './libraries/standard.js';
import { isWebdriver, webdriverLibrary } from './libraries/webdriver.js';
import type { Event, Test } from './model.js';
import type { Closure, Value } from './values.js';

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
      machine.used.has('more') || hasHiddenImports || machine.hasLentFunction
        ? undefined
        : machine.used.has('files')
          ? 'files'
          : 'itself';
    return {
      ...test,
      usesOnly,
      suites: suite.places,
      disabled: test.disabled ?? suite.disabled,
      setup,
      fixtures: machine.fixtures,
      events,
      teardown: hooks('after'),
    };
  });
}
