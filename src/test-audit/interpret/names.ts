import { UNPARSED, type Import, type Module, type Span } from '../../syntax/syntax.js';
import { chainOf, everyPart, fieldOf, newKey, soften, unknown, type Origin, type Term, type Value } from '../values.js';
import { invoke } from './calls.js';
import { evaluate } from './expressions.js';
import type { Machine } from './machine.js';
import { memberOf, ownMember } from './members.js';
import { mutationsOf } from './mutations.js';
import { Scope } from './scope.js';
import { runStatements } from './statements.js';
import { swiftType } from './types.js';

const SWIFT_BUILTIN =
  /^(XC[A-Z]\w*|NS\w+|UI[A-Z]\w+|CG\w+|#.*|\.|print|debugPrint|dump|os_log|u?sleep|min|max|abs|zip|stride|type|add|addTeardownBlock|measure|defer|expectation|wait|waitForExpectations|fulfillment|addUIInterruptionMonitor|removeUIInterruptionMonitor|continueAfterFailure|setUp\w*|tearDown\w*|name|URL\w*|Date\w*|Data|String|Int|Double|Bool|Array|Set|UUID|Thread|Task|RunLoop|Dispatch\w+|FileManager|Bundle|ProcessInfo|Locale|UserDefaults|TimeInterval|JSON\w+|Issue|Logger)$/;
const JAVASCRIPT_BUILTIN =
  /^([A-Z]\w*|console|process|window|document|globalThis|global|navigator|localStorage|fetch|require|module|exports|parse(Int|Float)|is(NaN|Finite)|(set|clear)(Timeout|Interval|Immediate)|(en|de)codeURI\w*|structuredClone|performance|__dirname|cy|jest|vi|expect|assert|[xf]?(test|it|describe)|context|suite|specify|(before|after)\w*)$/;

export const root = (name: string, origin: Origin, details: Partial<Term> = {}): Term => ({
  kind: 'term',
  key: name,
  name,
  origin,
  ...details,
});

/** Runs a helper module's top level once, quietly, and keeps what it declares. */
export function moduleScope(machine: Machine, module: Module): Scope {
  const known = machine.program.moduleScopes.get(module.file);
  if (known) return known;
  const scope = new Scope();
  machine.program.moduleScopes.set(module.file, scope);
  const exported: Value = { kind: 'object', key: newKey(), fields: new Map() };
  if (module.language === 'javascript') {
    scope.declare('exports', exported);
    scope.declare('module', { kind: 'object', key: newKey(), fields: new Map([['exports', exported]]) });
  }
  const outer = { inTest: machine.inTest, guards: machine.guards, uncertainty: machine.uncertainty };
  Object.assign(machine, { inTest: false, guards: [], uncertainty: 0 });
  const declarations =
    module.language === 'swift'
      ? module.body
          .flatMap((part) => (part.kind === 'if' ? part.then : part))
          .filter(({ kind }) => kind === 'routine' || kind === 'declare')
      : module.body;
  machine.record(() =>
    machine.within({ module, scope, via: [], returns: [] }, () => runStatements(machine, declarations)),
  );
  Object.assign(machine, outer);
  return scope;
}

function exportOf(machine: Machine, module: Module, name: string, seen: Set<Module>): Value | undefined {
  if (seen.has(module)) return undefined;
  seen.add(module);
  const scope = moduleScope(machine, module);
  const behind = module.exports.get(name) ?? name;
  const imported = typeof behind === 'string' ? module.imports.get(behind) : behind;
  if (imported) return importOf(machine, module, imported, name, seen);
  const common = fieldOf(scope.find('module')?.value, 'exports');
  const own = scope.find(String(behind))?.value ?? (name === 'default' ? common : fieldOf(common, name));
  if (own) return soften(own);
  const { workspace } = machine.program;
  for (const source of module.reexportsAll) {
    const file = workspace.resolve(module.file, source);
    const found =
      file && workspace.isTestCode(file) ? exportOf(machine, workspace.module(file), name, seen) : undefined;
    if (found) return found;
  }
  const external = module.reexportsAll.find((source) => !source.startsWith('.'));
  return external ? root(name, 'package', { source: external }) : undefined;
}

export function importOf(
  machine: Machine,
  from: Module,
  { source, name }: Import,
  localName: string,
  seen = new Set<Module>(),
): Value {
  const { workspace } = machine.program;
  const file = workspace.resolve(from.file, source);
  const isWhole = name === 'default' || name === '*';
  const wholeName = /^(node:)?assert(\/strict)?$/.test(source) ? 'assert' : source === 'node:test' ? 'test' : localName;
  const own = isWhole ? wholeName : name === 'strict' && wholeName === 'assert' ? 'assert' : name;
  if (!file) {
    const origin = /^(\.|[@~]\/|#)/.test(source)
      ? /(^|\/)(src|app|lib|dist)(\/|$)/.test(source) && !/test|help|page|fixture|util/i.test(source)
        ? 'app'
        : 'unresolved'
      : 'package';
    return root(own, origin, { source, key: `${source}:${own}` });
  }
  if (!workspace.isTestCode(file)) return root(own, 'app', { key: `${file}:${own}` });
  if (name === '*') return root(own, 'unresolved', { source: `module:${file}`, key: file });
  return exportOf(machine, workspace.module(file), name, seen) ?? root(own, 'unresolved');
}

/** A member of `import * as helpers` or of `require('./helpers')`. */
export function namespaceMember(machine: Machine, namespace: Term, name: string): Value | undefined {
  if (namespace.base || !namespace.source?.startsWith('module:')) return undefined;
  return exportOf(machine, machine.program.workspace.module(namespace.source.slice('module:'.length)), name, new Set());
}

function swiftGlobal(machine: Machine, name: string): Value {
  const { workspace } = machine.program;
  const { module } = machine.frame;
  if (SWIFT_BUILTIN.test(name)) return root(name, name === '.' ? 'ambient' : 'builtin');
  const type = swiftType(machine, name);
  if (type) return type;
  const files = workspace.swiftFilesDeclaring(name, module.file);
  for (const file of [module.file, ...files.filter((path) => workspace.isTestCode(path))]) {
    const binding = moduleScope(machine, workspace.module(file)).find(name);
    if (binding) return file === machine.entry.file ? binding.value : soften(binding.value);
  }
  if (name === 'app') return root(name, 'builtin', { type: 'locator' });
  const isApp =
    files.length > 0 ||
    (/^[A-Z]/.test(name) &&
      !/(Page|Screen|Robot|Helpers?|Steps?)$/.test(name) &&
      /@testable import/.test(machine.entry.text));
  return root(name, isApp && name !== UNPARSED ? 'app' : 'unresolved');
}

const PART_OF_LANGUAGE =
  /^(Array|Object|Math|JSON|String|Number|Boolean|Set|Map|Date|RegExp|Promise|Error|Infinity|NaN|parse(Int|Float)|is(NaN|Finite)|console|expect|assert|vi|jest|__dirname)$/;
const RUNNER_SOURCE = /^(vitest|@jest\/globals|chai|(node:)?assert(\/strict)?|(node|bun):test|@playwright\/test)$/;
const FILE_SOURCE = /^(node:)?(fs(\/promises)?|path|url)$/;

/** Notes what a name brings into the test from outside. */
function noteUse(machine: Machine, name: string, value: Value): void {
  const { module, scope } = machine.frame;
  const source = scope.find(name) ? undefined : module.imports.get(name)?.source;
  if (source) return void (RUNNER_SOURCE.test(source) || machine.used.add(FILE_SOURCE.test(source) ? 'files' : 'more'));
  // A function that was required from another file may be the very thing under test.
  if (value.kind === 'closure') return void (value.module === machine.entry || machine.used.add('more'));
  if (value.kind === 'constant') return;
  const isFileText = chainOf(value).some((link) => link.name === 'readFileSync');
  if (isFileText) return void machine.used.add('files');
  if (!scope.find(name)) return void (PART_OF_LANGUAGE.test(name) || machine.used.add('more'));
  const isForeign = (part: Value): boolean =>
    part.kind === 'type' ||
    (part.kind === 'term' && part.base?.kind === 'closure') ||
    (part.kind === 'term' &&
      part.origin === 'ambient' &&
      part.args !== undefined &&
      !FILE_SOURCE.test(part.source ?? '')) ||
    (part.kind === 'term' &&
      !part.base &&
      !FILE_SOURCE.test(part.source ?? '') &&
      !PART_OF_LANGUAGE.test(part.name) &&
      (part.origin !== 'local' || !part.args));
  if (everyPart(value).some(isForeign)) machine.used.add('more');
}

export function lookUp(machine: Machine, name: string, span: Span): Value {
  const value = valueNamed(machine, name, span);
  if (machine.inTest && !machine.isSwift && !machine.used.has('more')) noteUse(machine, name, value);
  return value;
}

function valueNamed(machine: Machine, name: string, span: Span): Value {
  const { module, scope, self, owner } = machine.frame;
  if (name === 'this' || name === 'super') return self ?? root('this', 'builtin');
  const value = scope.find(name)?.value;
  if (value?.kind === 'closure' && value.routine.modifiers.includes('get')) return invoke(machine, value, [], span);
  if (value) {
    const isFixed =
      value.kind === 'object' ||
      value.kind === 'closure' ||
      value.kind === 'type' ||
      (value.kind === 'term' && value.type === 'locator');
    if (isFixed || !mutationsOf(module).unstable.has(name)) return value;
    if (value.kind === 'term') return { ...value, key: `${value.key}@${machine.tick}` };
    return { ...unknown(name, { key: `${name}@${machine.tick}.${machine.stores}`, args: [value] }), label: name };
  }
  if (!machine.isSwift) {
    const imported = module.imports.get(name);
    return imported
      ? importOf(machine, module, imported, name)
      : root(name, JAVASCRIPT_BUILTIN.test(name) ? 'builtin' : 'unresolved');
  }
  if (name === 'Self') return owner ?? root(name, 'unresolved');
  const member = (self && ownMember(machine, self, name, span)) ?? (owner && ownMember(machine, owner, name, span));
  if (member) return member;
  const global = swiftGlobal(machine, name);
  // Inside an extension of XCUIElement, a bare `exists` or `tap()` is the element's own.
  return self?.kind === 'term' && global.kind === 'term' && global.origin === 'unresolved' && /^[a-z]/.test(name)
    ? memberOf(machine, self, name, span)
    : global;
}

/** Evaluates a field's initial value where it was written. */
export const evaluateIn = (
  machine: Machine,
  frame: Partial<Machine['frame']>,
  node: Parameters<typeof evaluate>[1],
): Value => machine.within({ ...machine.frame, returns: [], ...frame }, () => evaluate(machine, node));
