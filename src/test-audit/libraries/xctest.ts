import { runCallbacks } from '../interpret/callbacks.js';
import { invoke } from '../interpret/calls.js';
import type { Call, Library, Machine } from '../interpret/machine.js';
import { branch } from '../interpret/statements.js';
import { binary, chainOf, everyPart, not, NOTHING, stringOf, typeOf, unknown, type Value } from '../values.js';
import { assertThat, equal, isDefined, opaque } from './claims.js';

export const labelled = ({ args, labels }: Call, label: string): Value | undefined => args[labels.indexOf(label)];

const COMPARISONS: Record<string, string | undefined> = {
  GreaterThan: '>',
  GreaterThanOrEqual: '>=',
  LessThan: '<',
  LessThanOrEqual: '<=',
};

function claimOf(name: string, [first = NOTHING, second = NOTHING]: Value[]): Value {
  const matcher = name.replace('XCTAssert', '');
  const comparison = COMPARISONS[matcher];
  if (comparison) return binary(comparison, first, second);
  switch (matcher) {
    case '':
    case 'True':
      return first;
    case 'False':
      return not(first);
    case 'Equal':
    case 'Identical':
      return equal(first, second);
    case 'NotEqual':
    case 'NotIdentical':
      return not(equal(first, second));
    case 'Nil':
      return not(isDefined(first));
    case 'NotNil':
      return isDefined(first);
    default:
      return opaque(name, first, [second]);
  }
}

/** What waiting on expectations claims: for an `exists` predicate, that its element is there or gone. */
function waitedClaim(
  machine: Machine,
  expectations: Value,
): Pick<Parameters<Machine['assert']>[1], 'claim' | 'depth' | 'subject'> {
  const parts = everyPart(expectations);
  const format = parts.map(stringOf).find((text) => /^exists\s*==?\s*\w+$/.test(text ?? ''));
  const subject = parts.find((part) => typeOf(part) === 'locator');
  machine.advance();
  const claim = opaque('fulfilled', subject ?? expectations, []);
  return format
    ? { claim, subject, depth: /true|1|YES/.test(format) ? 'existence' : 'absence' }
    : { claim, depth: 'content' };
}

/** XCTest and Swift Testing. */
export const xctestLibrary: Library = (machine, call) => {
  const { callee, args, span } = call;
  const { name } = callee;
  const [first = NOTHING] = args;
  const owner = chainOf(callee)[0]?.name;
  const isExpect = name === '#expect' || name === '#require';

  // A text or a caught error throws nothing, so this always fails.
  const isInert = first.kind === 'term' ? first.name === 'error' && !first.args : stringOf(first) !== undefined;
  if (name === 'XCTAssertThrowsError' && isInert) {
    machine.emit(span, { kind: 'fail' });
    return NOTHING;
  }
  if (name.startsWith('XCTAssert') || isExpect) {
    const isPlain = !isExpect || call.labels[0] === undefined;
    const isOptional =
      name === '#require' && (first.kind === 'term' || first.kind === 'object') && typeOf(first) !== 'boolean';
    assertThat(
      machine,
      span,
      !isPlain || first.kind === 'closure'
        ? opaque(name, first, [])
        : isOptional
          ? isDefined(first)
          : isExpect
            ? first
            : claimOf(name, args),
    );
    return name === '#require' ? first : NOTHING;
  }
  if (name === 'XCTUnwrap') {
    assertThat(
      machine,
      span,
      isDefined(first.kind === 'term' || first.kind === 'constant' ? first : unknown('optional', { args: [first] })),
    );
    return first;
  }
  if (
    /^(XCTFail|fatalError|preconditionFailure|assertionFailure|recordFailure)$/.test(name) ||
    (name === 'record' && (owner === 'Issue' || !callee.base || callee.base === machine.frame.self))
  )
    machine.emit(span, { kind: 'fail' });
  else if (/^(precondition|assert)$/.test(name) && !callee.base) assertThat(machine, span, first);
  else if (/^XCTSkip(If|Unless)$/.test(name))
    branch(
      machine,
      span,
      name === 'XCTSkipIf' ? first : not(first),
      () => machine.emit(span, { kind: 'exit', how: 'skip' }),
      () => undefined,
    );
  else if (name === 'runActivity' && args[1]?.kind === 'closure')
    return invoke(machine, args[1], [unknown('activity', { origin: 'builtin' })], span, {
      as: 'step',
      name: stringOf(first) ?? '',
    });
  else if (
    /^(wait|waitForExpectations|fulfillment)$/.test(name) &&
    labelled(call, 'timeout') &&
    (owner === 'XCTWaiter' || chainOf(callee).length === 1) &&
    callee.base?.kind !== 'type' &&
    typeOf(callee.base) !== 'locator'
  ) {
    machine.wait(span, false, labelled(call, 'timeout'), 1);
    const waited = waitedClaim(machine, first);
    // XCTWaiter only reports the outcome; a test case's own wait fails on it.
    if (owner === 'XCTWaiter') return unknown('outcome', { args: [waited.claim] });
    machine.assert(span, { style: 'wait', ...waited });
  } else if (/^(confirmation|measure|performAccessibilityAudit)$/.test(name)) {
    runCallbacks(machine, call);
    machine.giveBenefitOfDoubt(span, name);
  } else if (/^(withKnownIssue|XCTExpectFailure)$/.test(name)) {
    machine.emit(span, {
      kind: 'try',
      body: machine.record(() => runCallbacks(machine, call)),
      handler: [],
      recorded: true,
    });
    machine.giveBenefitOfDoubt(span, name);
  } else if (/^u?sleep$/.test(name)) {
    const duration = first.kind === 'term' ? first.args?.[0] : first;
    const unit =
      name === 'usleep'
        ? 1e-6
        : call.labels[0] === 'nanoseconds'
          ? 1e-9
          : first.kind === 'term' && first.name === 'milliseconds'
            ? 0.001
            : 1;
    machine.wait(span, true, duration, unit);
  } else return undefined;
  return NOTHING;
};
