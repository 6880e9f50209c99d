import { spaced } from '../support/words.js';
import type { Attribute, Module, Routine, TypeDeclaration } from '../syntax/syntax.js';
import { typesIn } from '../syntax/walk.js';
import { invoke } from './interpret/calls.js';
import { Machine, type Program } from './interpret/machine.js';
import { moduleScope } from './interpret/names.js';
import { lineageOf, methodOf, swiftType } from './interpret/types.js';
import { standard } from './libraries/standard.js';
import { xctestLibrary } from './libraries/xctest.js';
import { xcuitestLibrary } from './libraries/xcuitest.js';
import type { Event, Test } from './model.js';
import { newKey, unknown, type Closure, type Value } from './values.js';

const testAttribute = (routine: Routine): Attribute | undefined =>
  routine.attributes.find(({ name }) => name === 'Test');
const isDisabled = (attributes: Attribute[]): boolean =>
  attributes.some(({ text }) => /\.disabled\((?!if:)/.test(text));
const isXCTest = ({ name = '', parameters, modifiers, returnType }: Routine): boolean =>
  name.startsWith('test') &&
  parameters.length === 0 &&
  !returnType &&
  !modifiers.some((modifier) => /static|get/.test(modifier));
const RENAMED_TO_DISABLE = /^(x|_+|disabled?_?|skip(ped)?_?|ignored?_?)test/i;

function readTest(machine: Machine, routine: Routine, declaration?: TypeDeclaration): Test {
  const module = machine.entry;
  const type = declaration && swiftType(machine, declaration.name);
  const self: Value | undefined = declaration && {
    kind: 'object',
    key: newKey(),
    fields: new Map(),
    type: type ?? {
      kind: 'type',
      name: declaration.name,
      parts: [{ declaration, module, scope: machine.frame.scope }],
      statics: new Map(),
    },
  };
  const owner = self?.kind === 'object' ? self.type : undefined;
  const run = (closure: Closure): Event[] => {
    const parameters = closure.routine.parameters.map(({ name }) => unknown(name ?? '', { origin: 'ambient' }));
    return machine.record(() =>
      invoke(machine, closure, parameters, closure.routine, {
        as: 'inline',
        labels: closure.routine.parameters.map(({ label }) => label),
      }),
    );
  };
  const hooks = (...names: string[]): Event[] =>
    names.flatMap((name) => {
      const instanceOnly =
        owner &&
        lineageOf(machine, owner).map((level) => ({
          ...level,
          parts: level.parts.map((part) => ({
            ...part,
            declaration: {
              ...part.declaration,
              routines: part.declaration.routines.filter(({ modifiers }) => !modifiers.includes('static')),
            },
          })),
        }));
      const hook = self && instanceOnly && methodOf(machine, instanceOnly, name, self, []);
      return hook ? run(hook) : [];
    });

  machine.beginTest();
  const setup = hooks('constructor', 'setUpWithError', 'setUp');
  machine.facts = [];
  const events = run({ kind: 'closure', routine, module, scope: machine.frame.scope, self, owner });
  const at = { module, span: routine };
  const name = routine.name ?? '';
  const display = testAttribute(routine)?.args[0]?.value;
  const displayName = display?.kind === 'literal' ? String(display.value) : undefined;
  const isOff =
    isDisabled([...routine.attributes, ...(declaration?.attributes ?? [])]) ||
    (!testAttribute(routine) &&
      (!name.startsWith('test') || routine.modifiers.some((modifier) => modifier.endsWith('private'))));
  return {
    path: [...(declaration ? [declaration.name] : []), displayName ?? name],
    title: displayName ?? spaced(name.replace(/^test_?/, '')),
    at,
    suites: declaration && [
      { module, span: declaration, label: declaration.attributes.map(({ text }) => text).join(' ') },
    ],
    disabled: isOff ? at : undefined,
    setup,
    events,
    teardown: hooks('tearDown', 'tearDownWithError'),
  };
}

export function readSwiftTests(program: Program, module: Module): Test[] {
  const machine = new Machine(program, module, [xctestLibrary, xcuitestLibrary, standard], false);
  machine.frame.scope = moduleScope(machine, module);
  const inTypes = typesIn(module.body).flatMap((declaration) => {
    const canHoldXCTests =
      declaration.keyword === 'extension' || (declaration.keyword === 'class' && declaration.parents.length > 0);
    const isTest = (routine: Routine): boolean =>
      testAttribute(routine) !== undefined ||
      (canHoldXCTests && isXCTest({ ...routine, name: routine.name?.replace(RENAMED_TO_DISABLE, 'test') }));
    return declaration.routines.filter(isTest).map((routine) => readTest(machine, routine, declaration));
  });
  const free = module.body.flatMap((statement) =>
    statement.kind === 'routine' && testAttribute(statement.routine) ? readTest(machine, statement.routine) : [],
  );
  return [...inTypes, ...free].sort((a, b) => a.at.span.start - b.at.span.start);
}
