import type { Machine } from '../interpret/machine.js';
import { reading } from '../interpret/members.js';
import { binary, constant, countOf, not, NOTHING, numberOf, stringOf, typeOf, type Value } from '../values.js';
import { contains, equal, isDefined, opaque, predicate } from './claims.js';
import { testCalled } from './mocks.js';

const COMPARISONS: Record<string, string | undefined> = {
  toBeGreaterThan: '>',
  toBeGreaterThanOrEqual: '>=',
  toBeLessThan: '<',
  toBeLessThanOrEqual: '<=',
  above: '>',
  gt: '>',
  greaterThan: '>',
  least: '>=',
  gte: '>=',
  below: '<',
  lt: '<',
  lessThan: '<',
  most: '<=',
  lte: '<=',
  isAbove: '>',
  isAtLeast: '>=',
  isBelow: '<',
  isAtMost: '<=',
};

/** What a Jest, Vitest, Playwright, Chai or node:assert matcher claims of its subject. */
export function claimOf(machine: Machine, matcher: string, subject: Value, args: Value[]): Value {
  const [expected = NOTHING] = args;
  const comparison = COMPARISONS[matcher];
  if (comparison) return binary(comparison, subject, expected);
  const state = (name: string): Value => reading(machine, subject, name, 'boolean');
  switch (matcher) {
    case 'toBe':
      return binary('===', subject, expected);
    case 'toEqual':
    case 'toStrictEqual':
    case 'equal':
    case 'equals':
    case 'eq':
    case 'eql':
    case 'strictEqual':
    case 'deepEqual':
    case 'deepStrictEqual':
      return expected.kind === 'term' && expected.name === 'anything' ? isDefined(subject) : equal(subject, expected);
    case 'notEqual':
    case 'notStrictEqual':
    case 'notDeepEqual':
    case 'notDeepStrictEqual':
      return not(equal(subject, expected));
    case 'toBeTruthy':
    case 'ok':
    case 'isOk':
    case 'assert':
      return subject;
    case 'toBeFalsy':
    case 'isNotOk':
    case 'ifError':
      return not(subject);
    case 'true':
    case 'isTrue':
      return binary('===', subject, constant(true));
    case 'false':
    case 'isFalse':
      return binary('===', subject, constant(false));
    case 'toBeDefined':
    case 'isDefined':
      return binary('!==', subject, NOTHING);
    case 'toBeUndefined':
    case 'undefined':
      return binary('===', subject, NOTHING);
    case 'toBeNull':
    case 'null':
      return binary('===', subject, constant(null));
    case 'exist':
    case 'exists':
    case 'isNotNull':
      return isDefined(subject);
    case 'toBeTypeOf':
      return binary('===', { kind: 'typeof', operand: subject }, expected);
    case 'a':
    case 'an':
      if (stringOf(expected) === 'array' && typeOf(subject) === 'list') return constant(true);
      return /^(boolean|number|string)$/.test(stringOf(expected) ?? '')
        ? binary('===', { kind: 'typeof', operand: subject }, expected)
        : opaque(matcher, subject, args);
    case 'toBeInstanceOf':
      return expected.kind === 'term' &&
        (expected.name === 'Array'
          ? typeOf(subject) === 'list'
          : subject.kind === 'term' && subject.type === 'object' && subject.name === expected.name)
        ? constant(true)
        : opaque(matcher, subject, args);
    case 'toHaveLength':
    case 'lengthOf':
    case 'length':
      return binary('===', countOf(subject, machine.tick), expected);
    case 'toContain':
    case 'toContainText':
    case 'toMatch':
    case 'include':
    case 'includes':
    case 'contain':
    case 'match':
      return contains(subject, expected);
    case 'toBeOneOf':
    case 'oneOf':
      return contains(expected, subject);
    case 'toHaveText':
    case 'toHaveURL':
    case 'toHaveTitle':
    case 'toHaveValue':
    case 'toHaveTextContent':
      return expected.kind === 'regex'
        ? contains(reading(machine, subject, matcher, 'text'), expected)
        : predicate(`${matcher}@${machine.tick}`, subject, args);
    case 'toBeVisible':
    case 'toBeAttached':
    case 'toBeInTheDocument':
    case 'toBeInViewport':
    case 'toBeDisplayed':
    case 'toBeExisting':
    case 'toExist':
    case 'visible':
      return state('exists');
    case 'toBeHidden':
    case 'toBeNotVisible':
    case 'toNotExist':
      return not(state('exists'));
    case 'toBeEnabled':
      return state('isEnabled');
    case 'toBeDisabled':
      return not(state('isEnabled'));
    case 'toBeChecked':
      return state('isChecked');
    case 'toHaveProperty':
      return args.length === 1 ? reading(machine, subject, 'has', 'boolean', args) : opaque(matcher, subject, args);
    case 'toHaveBeenCalled':
    case 'toBeCalled':
      return testCalled(machine, subject) ? constant(true) : opaque(matcher, subject, args);
    case 'toHaveBeenCalledWith':
    case 'toBeCalledWith':
      return testCalled(machine, subject, args) ? constant(true) : opaque(matcher, subject, args);
    case 'toHaveCount':
      return numberOf(expected) === 0
        ? not(state('exists'))
        : binary('===', reading(machine, subject, 'count', 'count'), expected);
    default:
      return opaque(matcher, subject, args);
  }
}
