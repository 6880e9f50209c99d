import { keyOf, partsOf, type TermType, type Value } from './values.js';

// Decides whether a claim can be false by trying every telling combination of the unknowns in it.

/** Combinations tried, times the size of the formula. */
const MOST_WORK = 200_000;
const AN_OBJECT = {};
const OPERATORS: Record<string, (left: never, right: never) => unknown> = {
  '===': (a, b) => a === b,
  '!==': (a, b) => a !== b,
  '==': (a, b) => a == b,
  '!=': (a, b) => a != b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '&&': (a, b) => a && b,
  '||': (a, b) => a || b,
  '??': (a, b) => a ?? b,
  '+': (a: number, b: number) => a + b,
  '-': (a: number, b: number) => a - b,
  '*': (a: number, b: number) => a * b,
  '/': (a: number, b: number) => a / b,
};

export const isKnownOperator = (operator: string): boolean => operator in OPERATORS;

export const operate = (operator: string, left: unknown, right: unknown): unknown =>
  OPERATORS[operator]?.(left as never, right as never);

function domainOf(type: TermType | undefined, constants: unknown[]): unknown[] {
  const numbers = constants.filter((value) => typeof value === 'number');
  const near = [0, 1, 2, 1e9, ...numbers.flatMap((value) => [Math.floor(value) - 1, value, Math.ceil(value) + 1])];
  const texts = ['', '\0one', '\0another', ...constants.filter((value) => typeof value === 'string')];
  switch (type) {
    case 'boolean':
      return [false, true];
    case 'count':
      return [...new Set(near)].filter((value) => value >= 0 && Number.isInteger(value));
    case 'text':
      return texts;
    case 'optional-text':
      return [null, ...texts];
    case undefined:
      return [
        undefined,
        null,
        false,
        true,
        {},
        AN_OBJECT,
        -1e9,
        ...new Set(near),
        ...numbers.map((value) => value + 0.5),
        ...texts,
      ];
    default:
      return [{}, AN_OBJECT];
  }
}

/** The key under which a value is an unknown of the formula; undefined if it is computed from its parts. */
function variableKey(value: Value): string | undefined {
  if (value.kind === 'constant') return value.soft ? `soft ${value.field ?? ''} ${keyOf(value)}` : undefined;
  return ['not', 'typeof', 'binary', 'choice'].includes(value.kind) ? undefined : keyOf(value);
}

function typeOfVariable(value: Value): TermType | undefined {
  if (value.kind === 'term') return value.type;
  // A Swift initializer may return nil.
  if (value.kind === 'constant' || (value.kind === 'object' && value.type?.parts[0]?.module.language === 'swift'))
    return undefined;
  return value.kind === 'template' ? 'text' : 'object';
}

function compute(value: Value, chosen: Map<string, unknown>, keys: Map<Value, string>): unknown {
  const key = keys.get(value);
  if (key !== undefined) return chosen.get(key);
  switch (value.kind) {
    case 'constant':
      return value.value;
    case 'not':
      return !compute(value.operand, chosen, keys);
    case 'typeof':
      return value.operand.kind === 'closure' ? 'function' : typeof compute(value.operand, chosen, keys);
    case 'binary':
      return operate(value.operator, compute(value.left, chosen, keys), compute(value.right, chosen, keys));
    case 'choice':
      return compute(compute(value.test, chosen, keys) ? value.then : value.otherwise, chosen, keys);
    default:
      return AN_OBJECT;
  }
}

interface Formula {
  variables: Map<string, Value>;
  keys: Map<Value, string>;
  constants: Set<unknown>;
  size: number;
}

const MOST_NODES = 300;

function formulaOf(values: Value[]): Formula | undefined {
  const formula: Omit<Formula, 'size'> = { variables: new Map(), keys: new Map(), constants: new Set() };
  const queue = [...values];
  for (const value of queue) {
    if (queue.length > MOST_NODES) return undefined;
    const key = variableKey(value);
    if (key !== undefined) {
      formula.variables.set(key, value);
      formula.keys.set(value, key);
    } else if (value.kind === 'constant') formula.constants.add(value.value);
    else queue.push(...partsOf(value));
  }
  return { ...formula, size: queue.length };
}

/** Whether `claim` is true in every case in which all of `given` are. False when that is too costly to tell. */
export function holds(claim: Value, given: Value[] = []): boolean {
  const own = formulaOf([claim])?.variables;
  if (!own) return false;
  const relevant = given
    .map((fact) => ({ fact, names: [...(formulaOf([fact])?.variables.keys() ?? [])] }))
    .filter(({ names }) => names.some((key) => own.has(key)));
  const formula = formulaOf([claim, ...relevant.map(({ fact }) => fact)]);
  if (!formula) return false;
  const { variables, keys, constants, size } = formula;
  // With the claim's unknowns first, and each fact tested once its own are chosen, most cases need no trying.
  const order = [...new Set([...own.keys(), ...variables.keys()])];
  const domains = order.map((key) => ({
    key,
    options: domainOf(typeOfVariable(variables.get(key) ?? claim), [...constants]),
  }));
  const testable = relevant.map(({ fact, names }) => ({
    fact,
    depth: Math.max(...names.map((key) => order.indexOf(key))) + 1,
  }));
  const chosen = new Map<string, unknown>();
  let tried = 0;
  let possible = false;
  const holdsFrom = (index: number): boolean => {
    if (++tried * size > MOST_WORK) return false;
    if (testable.some(({ fact, depth }) => depth === index && !compute(fact, chosen, keys))) return true;
    if (possible && index >= own.size && compute(claim, chosen, keys)) return true;
    const domain = domains[index];
    if (domain) return domain.options.every((option) => chosen.set(domain.key, option) && holdsFrom(index + 1));
    possible = true;
    return Boolean(compute(claim, chosen, keys));
  };
  return holdsFrom(0) && possible;
}

/** The unknowns that decide a claim. */
export const unknownsOf = (claim: Value): Value[] =>
  [...(formulaOf([claim])?.variables.values() ?? [])].filter(({ kind }) => kind !== 'constant');
