import { invoke } from './interpret/calls.js';
import type { Library, Machine } from './interpret/machine.js';
import {
  chainOf,
  everyPart,
  fieldOf,
  newKey,
  NOTHING,
  unknown,
  type Closure,
  type Term,
  type Value,
} from './values.js';

const BUILT_IN_FIXTURE = /^(page|context|browser|request|playwright)$/;
const SETTING_FIXTURE =
  /^(browserName|isMobile|baseURL|viewport|headless|channel|hasTouch|locale|javaScriptEnabled|colorScheme|offline|timezoneId|userAgent|deviceScaleFactor|defaultBrowserType)$/;

/** What a fixture hands to its test, found by following the fixture to its `use` call. */
function fixtureValue(machine: Machine, runner: Term, name: string, made: Map<string, Value>): Value {
  const known = made.get(name);
  if (known) return known;
  const fallback = unknown(name, {
    origin: BUILT_IN_FIXTURE.test(name) ? 'builtin' : SETTING_FIXTURE.test(name) ? 'ambient' : 'unresolved',
  });
  made.set(
    name,
    /^(expect|assert|skip)$/.test(name)
      ? unknown(name, { origin: 'builtin', base: name === 'skip' ? unknown('t') : undefined })
      : fallback,
  );
  const given = everyPart(runner).flatMap((part) =>
    part.kind === 'term' && part.name === 'extend' ? (fieldOf(part.args?.[0], name) ?? []) : [],
  )[0];
  const fixture = given?.kind === 'list' ? given.items[0] : given;
  if (fixture?.kind === 'closure') {
    const use = unknown('use', { origin: 'builtin' });
    const capture: Library = (_, { callee, args }) =>
      callee.key === use.key ? (made.set(name, args[0] ?? fallback), NOTHING) : undefined;
    machine.libraries.unshift(capture);
    invoke(
      machine,
      fixture,
      [parametersFor(machine, runner, fixture, made)[0] ?? NOTHING, use, unknown('testInfo')],
      fixture.routine,
    );
    machine.libraries.shift();
  } else if (fixture) made.set(name, unknown(name, { origin: 'ambient' }));
  return made.get(name) ?? fallback;
}

export function parametersFor(machine: Machine, runner: Term, { routine }: Closure, made: Map<string, Value>): Value[] {
  const table = chainOf(runner).find(({ name }) => name === 'each' || name === 'for');
  return routine.parameters.map(({ name, parts }, index): Value => {
    if (table)
      return unknown(name ?? 'row', {
        origin: everyPart(table).some(({ kind }) => kind === 'closure') ? 'unresolved' : 'ambient',
      });
    if (!parts || index > 0) return unknown(name ?? 'context');
    return {
      kind: 'object',
      key: newKey(),
      fields: new Map(parts.map(({ key }) => [key, fixtureValue(machine, runner, key, made)])),
    };
  });
}
