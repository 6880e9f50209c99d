import type { Routine } from '../../syntax/syntax.js';
import { typesIn } from '../../syntax/walk.js';
import { newKey, unknown, type Closure, type TypeValue, type Value } from '../values.js';
import type { Machine } from './machine.js';
import { lookUp, moduleScope } from './names.js';

export const bareType = (written: string): string =>
  written
    .replace(/^(inout|some|any)\s+|<.*|[?!]+$/gs, '')
    .split('.')
    .at(-1) ?? '';

/** A Swift type of the test code, with its extensions. The app's own types are never followed. */
export function swiftType(machine: Machine, name: string): TypeValue | undefined {
  const { workspace, swiftTypes } = machine.program;
  const from = machine.frame.module.file;
  const key = `${from} ${name}`;
  if (!/^[A-Z_]/.test(name) || swiftTypes.has(key)) return swiftTypes.get(key);
  swiftTypes.set(key, undefined);
  const files = [...new Set([from, ...workspace.swiftFilesDeclaring(name, from)])].filter(
    (file) => file === from || workspace.isTestCode(file),
  );
  const all = files.flatMap((file) => {
    const module = workspace.module(file);
    return typesIn(module.body)
      .filter((declaration) => declaration.name === name)
      .map((declaration) => ({ declaration, module }));
  });
  const main = all.find(({ declaration }) => declaration.keyword !== 'extension');
  const parts = [...(main ? [main] : []), ...all.filter(({ declaration }) => declaration.keyword === 'extension')];
  if (!main && !(name.startsWith('XC') && parts.length > 0)) return undefined;
  const type: TypeValue = { kind: 'type', name, parts: [], statics: new Map() };
  swiftTypes.set(key, type);
  type.parts = parts.map((part) => ({ ...part, scope: moduleScope(machine, part.module) }));
  return type;
}

function parentsOf(machine: Machine, type: TypeValue): Value[] {
  return type.parts.flatMap(({ declaration, module, scope }) =>
    declaration.parents.map((written) => {
      const name = bareType(written);
      return machine.within(
        { module, scope, via: [], returns: [] },
        () => (machine.isSwift ? swiftType(machine, name) : undefined) ?? lookUp(machine, name, declaration),
      );
    }),
  );
}

const lineages = new WeakMap<TypeValue, TypeValue[]>();

/** A type and then what it inherits from, nearest first. */
export function lineageOf(machine: Machine, type: TypeValue): TypeValue[] {
  const known = lineages.get(type);
  if (known) return known;
  const lineage = [type];
  for (const ancestor of lineage) {
    for (const parent of parentsOf(machine, ancestor))
      if (parent.kind === 'type' && !lineage.some(({ name }) => name === parent.name)) lineage.push(parent);
  }
  lineages.set(type, lineage);
  return lineage;
}

/** Whether Swift arguments with these labels can call a routine. Trailing closures have no label. */
function accepts({ parameters }: Routine, labels: (string | undefined)[]): boolean {
  const given = labels.filter(Boolean);
  const required = parameters.filter(({ fallback, type }) => !fallback && !type?.includes('...'));
  const isVariadic = parameters.some(({ type }) => type?.includes('...'));
  return (
    given.every((label) => parameters.some((parameter) => parameter.label === label)) &&
    labels.length >= required.length &&
    (isVariadic || labels.length <= parameters.length)
  );
}

export function methodOf(
  machine: Machine,
  lineage: TypeValue[],
  name: string,
  self: Value,
  labels?: (string | undefined)[],
): Closure | undefined {
  for (const owner of lineage) {
    for (const { declaration, module, scope } of owner.parts) {
      const fits = (routine: Routine): boolean =>
        routine.name === name &&
        routine.bodySpan !== undefined &&
        !routine.modifiers.includes('set') &&
        (!machine.isSwift || ((!labels || accepts(routine, labels)) && !machine.active.includes(routine)));
      const routine = declaration.routines.find(fits);
      if (routine) return { kind: 'closure', routine, module, scope, self, owner };
    }
  }
  return undefined;
}

/** The stand-in for a variable or parameter of which only the declared type is known. */
export function valueOfType(machine: Machine, name: string, written?: string): Value {
  const type = bareType(written ?? '');
  if (/^(XCUI(Application|Element|ElementQuery)|Locator)$/.test(type) && !written?.endsWith('?'))
    return unknown(name, { type: 'locator', origin: 'builtin' });
  const known = /^[A-Z]/.test(type) ? lookUp(machine, type, { line: 1, start: 0, end: 0 }) : undefined;
  if (known?.kind === 'type' && !written?.endsWith('?'))
    return { kind: 'object', key: newKey(), fields: new Map(), type: known, open: true };
  return unknown(name, {
    origin:
      known?.kind === 'term' && (known.origin === 'unresolved' || known.origin === 'app') ? known.origin : 'local',
  });
}
