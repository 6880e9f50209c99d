import type { Span } from '../../syntax/syntax.js';
import { invoke } from '../interpret/calls.js';
import type { Call, Library, Machine } from '../interpret/machine.js';
import { promiseOf } from '../interpret/promises.js';
import { discardedBy } from '../interpret/statements.js';
import { eventsOf } from '../model.js';
import { chainOf, countOf, fieldOf, not, NOTHING, settled, typeOf, unknown, type Term, type Value } from '../values.js';
import { assertThat, opaque } from './claims.js';
import { claimOf } from './matchers.js';

/** Chai's joining words and methods. Plugins add properties without end, and Chai throws on one that it lacks. */
const NO_CHAI_PROPERTY =
  /^(to([A-Z]\w*)?|be(en)?|is|that|which|and|ha(s|ve)|with|at|of|same|but|does|still|also|not|deep|nested|own|ordered|any|all|eventually|resolves|rejects|an?|includes?|contains?|equals?|eql?s?|above|gte?|greaterThan|least|below|lte?|lessThan|most|within|instance[oO]f|property|length(Of)?|match(es)?|string|keys?|throws?|respondTo|satisfy|closeTo|members|oneOf|change|\w+With\w*)$/;
const isChaiProperty = (links: Term[]): boolean => !NO_CHAI_PROPERTY.test(links.at(-1)?.name ?? 'to');
const MAKES_TEST = /^(extend|mergeTests)$/;
const RETRYING =
  /^to(Be(Visible|Hidden|Attached|Enabled|Disabled|Checked|Editable|Empty|Focused|InViewport)|Have(Text|Count|Value|URL|Title|Attribute|Class|CSS|Screenshot)|ContainText|Pass)$/;

/** `expect(x)` and the links after it, if this chain is one. */
function expectationIn(value: Value): { start: Term; links: Term[] } | undefined {
  const chain = chainOf(value);
  const at = chain.findIndex(
    (link, index) =>
      link.args &&
      (link.name === 'expect'
        ? index === 0 || chain[index - 1]?.args === undefined || MAKES_TEST.test(chain[index - 1]?.name ?? '')
        : /^(soft|poll|element)$/.test(link.name) && chain[index - 1]?.name === 'expect'),
  );
  const start = chain[at];
  return start && { start, links: chain.slice(at + 1) };
}

function subjectOf(machine: Machine, { name, args: [given = NOTHING] = [] }: Term, links: Term[], span: Span): Value {
  const has = (link: string): boolean => links.some((other) => other.name === link);
  if (name === 'poll' && given.kind === 'closure') {
    let polled = NOTHING;
    machine.advance();
    machine.events.push(
      ...machine.recordMaybe(undefined, () => (polled = settled(invoke(machine, given, [], span, { as: 'callback' })))),
    );
    return polled;
  }
  if (has('rejects') || has('eventually')) return unknown('rejection', { base: given });
  if (has('resolves')) return given.kind === 'promise' ? given.result : unknown('resolved', { base: given });
  return links.slice(0, -1).some((link) => /^(length|lengthOf)$/.test(link.name) && !link.args)
    ? countOf(given, machine.tick)
    : given;
}

const isFromTestingLibrary = (value: Value): boolean =>
  chainOf(value).some(({ source = '' }) => source.startsWith('@testing-library'));

function finish(machine: Machine, start: Term, links: Term[], args: Value[], span: Span): Value {
  const matcher = links.at(-1)?.name ?? '';
  const subject = subjectOf(machine, start, links, span);
  const timeout = [...args, ...(start.args?.slice(1) ?? [])].map((value) => fieldOf(value, 'timeout')).find(Boolean);
  if (matcher === 'toPass' && subject.kind === 'closure') invoke(machine, subject, [], span, { as: 'callback' });
  const isNegated = links.filter(({ name }) => name === 'not').length % 2 === 1;
  const isDerived = links.slice(0, -1).some((link) => link.args);
  const claim = isDerived ? opaque(matcher, subject, args) : claimOf(machine, matcher, subject, args);
  const option = fieldOf(args[0], matcher.replace('toBe', '').toLowerCase());
  const flipped = isNegated !== (matcher.startsWith('toBe') && option?.kind === 'constant' && option.value === false);
  // toPass is as strong as the assertions in its block.
  const hasOwnChecks = matcher === 'toPass' && eventsOf(machine.events.slice(-1), 'assertion').length > 0;
  const assertion = hasOwnChecks
    ? undefined
    : assertThat(machine, span, flipped ? not(claim) : claim, start.name === 'soft' ? { uncatchable: true } : {});
  // Vitest has matchers of the same names, which decide at once.
  const isVitests = start.name === 'expect' && machine.frame.module.imports.get('expect')?.source === 'vitest';
  const retries =
    start.name === 'poll' ||
    (RETRYING.test(matcher) &&
      !isVitests &&
      (typeOf(subject) === 'locator' || (machine.usesPlaywright && !isFromTestingLibrary(subject))));
  if (retries) machine.wait(span, false, timeout, 0.001);
  return retries || links.some(({ name }) => /^(resolves|rejects)$/.test(name))
    ? promiseOf(NOTHING, assertion ? [assertion] : [])
    : unknown(matcher, { base: links.at(-1)?.base, args });
}

function onDiscard(machine: Machine, value: Value, span: Span): Value | undefined {
  const expectation = value.kind === 'term' ? expectationIn(value) : undefined;
  const last = expectation?.links.at(-1);
  if (!expectation || last?.args) return undefined;
  if (isChaiProperty(expectation.links)) return finish(machine, expectation.start, expectation.links, [], span);
  // In `expect(rows.should.eql([]))` the check is made inside.
  if (chainOf(expectation.start.args?.[0]).some(({ name }) => name === 'should'))
    return machine.giveBenefitOfDoubt(span, 'should').claim;
  // In `expect(assertRows())` the helper has made the check.
  const previous = machine.events.at(-1);
  if (
    previous?.kind === 'helper' &&
    previous.at.span.start > span.start &&
    eventsOf(previous.body, 'assertion').some(({ style }) => style === 'explicit')
  )
    return NOTHING;
  machine.assert(span, {
    claim: opaque('uncalled', expectation.start.args?.[0] ?? NOTHING, []),
    depth: 'content',
    vacuous: 'uncalled',
  });
  return NOTHING;
}

function onExpectItself(machine: Machine, { callee, args, span }: Call): Value | undefined {
  if (callee.name === 'mergeExpects') return args[0];
  const isOnExpect = callee.base?.kind === 'term' && callee.base.name === 'expect' && !callee.base.args;
  if (isOnExpect && /^(configure|extend)$/.test(callee.name)) return callee.base;
  if (isOnExpect && /^(assertions|hasAssertions)$/.test(callee.name)) machine.countAssertions(span);
  else if (isOnExpect && /^(fail|unreachable)$/.test(callee.name)) machine.emit(span, { kind: 'fail' });
  else if (
    !isOnExpect &&
    (callee.name !== 'expect' || chainOf(callee.base).some((link) => link.args && !MAKES_TEST.test(link.name)))
  )
    return undefined;
  return unknown(callee.name, { base: callee.base, args, origin: 'builtin' });
}

/** expect() of Playwright, Vitest, Jest and Chai. */
export const expectLibrary: Library = (machine, call) => {
  const discarded = discardedBy(call);
  if (discarded) return onDiscard(machine, discarded, call.span);
  const expectation = expectationIn(call.callee);
  return expectation
    ? finish(machine, expectation.start, expectation.links, call.args, call.span)
    : onExpectItself(machine, call);
};
