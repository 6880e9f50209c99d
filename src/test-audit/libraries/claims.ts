import type { Span } from '../../syntax/syntax.js';
import type { Machine } from '../interpret/machine.js';
import { depthOf, loopOver } from '../interpret/statements.js';
import { holds, unknownsOf } from '../logic.js';
import { elementOf } from '../meaning.js';
import type { Assertion } from '../model.js';
import { binary, chainOf, constant, keyOf, not, originOf, stringOf, typeOf, unknown, type Value } from '../values.js';

// The pieces from which every library's assertions are built.

/** A yes-or-no fact about a value that we cannot work out, the same whenever it is asked of the same things. */
export const predicate = (name: string, base: Value, args: Value[] = []): Value => ({
  kind: 'term',
  key: `${keyOf(base)}.${name}(${args.map(keyOf).join()})`,
  name,
  base,
  args,
  type: 'boolean',
  origin: originOf(base),
});

/** Deep equality. Two lists or objects written out in the test are compared by what is written. */
export function equal(left: Value, right: Value): Value {
  if (
    left.kind === 'list' &&
    right.kind === 'list' &&
    !left.open &&
    !right.open &&
    left.items.length === right.items.length
  ) {
    return left.items.reduce(
      (all: Value, item, index) => binary('&&', all, equal(item, right.items[index] ?? item)),
      constant(true),
    );
  }
  const isComposite = (value: Value): boolean =>
    ['list', 'object', 'regex', 'closure', 'type'].includes(value.kind) ||
    /list|object|locator/.test(typeOf(value) ?? '');
  return keyOf(left) !== keyOf(right) &&
    (isComposite(left) || isComposite(right)) &&
    left.kind !== 'constant' &&
    right.kind !== 'constant'
    ? predicate('equals', left, [right])
    : binary('===', left, right);
}

function matchesAnything(source: string): boolean {
  try {
    return ['', 'q', '7 Zz', '\u00e9!'].every((sample) => new RegExp(source).test(sample));
  } catch {
    return false;
  }
}

export function contains(whole: Value, part: Value): Value {
  const isOneItem = part.kind !== 'list';
  if (isOneItem && whole.kind === 'list' && !whole.open && whole.items.every(({ kind }) => kind === 'constant'))
    return whole.items.map((item) => binary('===', part, item)).reduce((any, one) => binary('||', any, one));
  if (part.kind === 'regex' && matchesAnything(part.source)) return constant(true);
  const isText = whole.kind === 'constant' || /text|locator/.test(typeOf(whole) ?? '');
  if (part.kind === 'constant' && !part.soft && part.value === '' && isText) return constant(true);
  if (whole.kind === 'constant' && part.kind === 'constant')
    return { kind: 'constant', value: String(whole.value).includes(String(part.value)), soft: whole.soft || part.soft };
  return isText && keyOf(whole) === keyOf(part) ? constant(true) : predicate('contains', whole, [part]);
}

export const isDefined = (value: Value): Value => binary('!=', value, constant(null));

/** For a matcher that we know nothing about, other than that it can fail. */
export const opaque = (name: string, subject: Value, args: Value[]): Value =>
  unknown(name, { base: subject, args, type: 'boolean', key: `${name}${unknown('').key}` });

function depthOfClaim(claim: Value): Assertion['depth'] {
  const inner = claim.kind === 'not' ? claim.operand : claim;
  const differs = inner.kind === 'binary' && inner.operator === (claim.kind === 'not' ? '===' : '!==');
  if (
    differs &&
    inner.left.kind === 'term' &&
    inner.right.kind === 'term' &&
    inner.left.key.replace(/@\d+/g, '') === inner.right.key.replace(/@\d+/g, '')
  )
    return 'change';
  const isAny =
    inner.kind === 'binary' &&
    inner === claim &&
    typeOf(inner.left) === 'count' &&
    elementOf(inner.left) &&
    `${inner.operator}${keyOf(inner.right)}`.match(/^(>0|>=1)$/);
  return isAny ? 'existence' : depthOf(claim);
}

function deniesOutright(check: Value): boolean {
  const [statement] = check.kind === 'closure' ? check.routine.body : [];
  const result = statement?.kind === 'return' ? statement.value : undefined;
  return result?.kind === 'unary' ? result.operator === '!' : result?.kind === 'binary' && /^!=/.test(result.operator);
}

/** Records an assertion. One about every item of a list is a loop, since an empty list passes it. */
export function assertThat(
  machine: Machine,
  span: Span,
  claim: Value,
  details: Partial<Assertion> = {},
): Assertion | undefined {
  const [only, second] = unknownsOf(claim);
  // `expect(true).toBe(false)` is a way to write "fail".
  if (!only && holds(not(claim))) return void machine.emit(span, { kind: 'fail' });
  const subject = chainOf(only).at(-1)?.base;
  const expectsTrue =
    claim === only || (claim.kind === 'binary' && claim.operator === '===' && keyOf(claim.right) === 'true');
  // That no item is of some kind is as well met by no item at all.
  const isDenial = only?.kind === 'term' && only.args?.some(deniesOutright);
  if (
    !second &&
    expectsTrue &&
    !isDenial &&
    only?.kind === 'term' &&
    /^(every|allSatisfy)$/.test(only.name) &&
    only.base
  ) {
    return void loopOver(machine, span, only.base, () => machine.assert(span, { claim, depth: 'content', ...details }));
  }
  return machine.assert(span, { claim, subject, depth: depthOfClaim(claim), ...details });
}

export const firstString = (values: Value[]): string | undefined =>
  values.map(stringOf).find((text) => text !== undefined);
