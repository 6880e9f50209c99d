import type { Module, Place, Primitive, Routine, TypeDeclaration } from '../syntax/syntax.js';
import type { Scope } from './interpret/scope.js';

/** What the API guarantees about a value. A locator is lazy: it exists whether or not its element does. */
export type TermType = 'locator' | 'boolean' | 'count' | 'text' | 'optional-text' | 'list' | 'object';

/** Where the name at the root of a chain comes from. "ambient" is configuration, known before the test starts. */
export type Origin = 'builtin' | 'package' | 'app' | 'unresolved' | 'local' | 'ambient';

/** A value that is not known, such as `page.getByText('x').isVisible()`. Equal keys mean equal values. */
export interface Term {
  kind: 'term';
  key: string;
  name: string;
  base?: Value;
  /** Present when it is the result of a call or subscript. */
  args?: Value[];
  type?: TermType;
  origin: Origin;
  /** The package that it was imported from. */
  source?: string;
}

export interface Constant {
  kind: 'constant';
  value: Primitive;
  /** It came through a helper or a field, so a check of it is not held to be a tautology. */
  soft?: boolean;
  /** The field that last held it, and that the app may have changed since. */
  field?: string;
  /** Where it was given a name, and the call that first passed it to a helper. */
  declaredAt?: Place;
  passedAt?: Place;
}

export interface TypeValue {
  kind: 'type';
  name: string;
  parts: { declaration: TypeDeclaration; module: Module; scope: Scope }[];
  statics: Map<string, Value>;
}

export interface ObjectValue {
  kind: 'object';
  key: string;
  fields: Map<string, Value>;
  type?: TypeValue;
  /** Code that we cannot see may have changed it. */
  open?: boolean;
}

export interface Closure {
  kind: 'closure';
  routine: Routine;
  module: Module;
  scope: Scope;
  self?: Value;
  /** The type whose method it is, from which `super` looks upward. */
  owner?: TypeValue;
}

export type Value = { /** The variable that held it. */ label?: string } & (
  | Term
  | Constant
  | TypeValue
  | ObjectValue
  | Closure
  | {
      kind: 'list';
      key: string;
      items: Value[];
      open?: boolean;
      /** The test itself adds to it, outside any callback. */ isFilled?: boolean;
    }
  | { kind: 'regex'; source: string }
  | { kind: 'template'; parts: Value[] }
  | { kind: 'promise'; result: Value }
  | { kind: 'not' | 'typeof'; operand: Value }
  | { kind: 'binary'; operator: string; left: Value; right: Value }
  | { kind: 'choice'; test: Value; then: Value; otherwise: Value }
);

export const constant = (value: Primitive): Value => ({ kind: 'constant', value });
export const NOTHING = constant(undefined);
export const not = (operand: Value): Value => ({ kind: 'not', operand });
export const binary = (operator: string, left: Value, right: Value): Value => ({
  kind: 'binary',
  operator,
  left,
  right,
});

let serial = 0;
export const newKey = (): string => `#${++serial}`;

/** A value equal to no other. */
export const unknown = (name: string, details: Partial<Term> = {}): Term => ({
  kind: 'term',
  key: newKey(),
  name,
  origin: 'local',
  ...details,
});

export const originOf = (value: Value | undefined): Origin => (value?.kind === 'term' ? value.origin : 'local');
export const typeOf = (value: Value | undefined): TermType | undefined =>
  value?.kind === 'term' ? value.type : undefined;
export const settled = (value: Value): Value => (value.kind === 'promise' ? value.result : value);

export function keyOf(value: Value): string {
  switch (value.kind) {
    case 'term':
    case 'list':
      return value.key;
    case 'object':
      return value.type || value.open
        ? value.key
        : `{${[...value.fields].map(([name, field]) => `${name}:${field.kind === 'object' ? field.key : keyOf(field)}`).join()}}`;
    case 'constant':
      return JSON.stringify(value.value) ?? 'undefined';
    case 'regex':
      return `/${value.source}/`;
    case 'closure':
      return `fn${value.routine.start}`;
    case 'type':
      return value.name;
    case 'binary':
      return `(${keyOf(value.left)}${value.operator}${keyOf(value.right)})`;
    default:
      return `${value.kind}(${partsOf(value).map(keyOf).join()})`;
  }
}

/** The values that a value is made from. */
export function partsOf(value: Value): Value[] {
  switch (value.kind) {
    case 'term':
      return [...(value.base ? [value.base] : []), ...(value.args ?? [])];
    case 'list':
      return value.items;
    case 'object':
      return value.type ? [] : [...value.fields.values()];
    case 'template':
      return value.parts;
    case 'promise':
      return [value.result];
    case 'not':
    case 'typeof':
      return [value.operand];
    case 'binary':
      return [value.left, value.right];
    case 'choice':
      return [value.test, value.then, value.otherwise];
    default:
      return [];
  }
}

const MOST_PARTS = 200;

/** A value and all that it is made from, outermost first. */
export function everyPart(value: Value): Value[] {
  const found = new Set([value]);
  for (const part of found) if (found.size < MOST_PARTS) for (const inner of partsOf(part)) found.add(inner);
  return [...found];
}

/** The links of `a.b().c`, from `a` to `c`. */
export function chainOf(value: Value | undefined): Term[] {
  const chain: Term[] = [];
  for (let link = value && settled(value); link?.kind === 'term'; link = link.base && settled(link.base))
    chain.unshift(link);
  return chain;
}

/** A string's text, with "*" for parts that are not known. */
export function textOf(value: Value | undefined): string | undefined {
  if (value?.kind === 'constant')
    return typeof value.value === 'string' || typeof value.value === 'number' ? String(value.value) : undefined;
  return value?.kind === 'template' ? value.parts.map((part) => textOf(part) ?? '*').join('') : undefined;
}

export const stringOf = (value: Value | undefined): string | undefined =>
  value?.kind === 'constant' && typeof value.value !== 'string' ? undefined : textOf(value);

export const numberOf = (value: Value | undefined): number | undefined =>
  value?.kind === 'constant' && typeof value.value === 'number' ? value.value : undefined;

export const fieldOf = (value: Value | undefined, name: string): Value | undefined =>
  value?.kind === 'object' ? value.fields.get(name) : undefined;

export const soften = (value: Value): Value => (value.kind === 'constant' ? { ...value, soft: true } : value);

/** `base.length`, as one term however often it is asked for. */
export function countOf(base: Value, moment: number): Value {
  if (base.kind === 'list' && !base.open) return constant(base.items.length);
  if (base.kind === 'constant' && typeof base.value === 'string') return { ...base, value: base.value.length };
  const isFixed = typeOf(base) === 'text' || typeOf(base) === 'list';
  return {
    kind: 'term',
    key: `${keyOf(base)}.count@${isFixed ? '' : moment}`,
    name: 'count',
    base,
    type: 'count',
    origin: originOf(base),
  };
}

/** The same for every reading of one thing, whenever it is made. */
export const timelessKey = (value: Value): string => keyOf(value).replace(/@[\d.]*/g, '');

/** A variable whose value is no longer known, beyond what it came from. */
export const changedVariable = (name: string, from: Value[]): Value => ({
  ...unknown(name, { args: from }),
  label: name,
});
