import { callsIn, lastName } from '../../syntax/walk.js';
import { runCallbacks } from '../interpret/callbacks.js';
import { invoke } from '../interpret/calls.js';
import type { Library, Machine } from '../interpret/machine.js';
import { reading } from '../interpret/members.js';
import { moduleScope } from '../interpret/names.js';
import { discardedBy } from '../interpret/statements.js';
import {
  chainOf,
  countOf,
  fieldOf,
  not,
  NOTHING,
  numberOf,
  stringOf,
  textOf,
  unknown,
  type Closure,
  type Value,
} from '../values.js';
import { assertThat, opaque } from './claims.js';
import { claimOf } from './matchers.js';

const FINDS =
  /^(get|contains|find|first|last|eq|filter|not|children|parents?|closest|siblings|next|prev|focused|find(All)?By\w+)$/;
const ACTS =
  /^(click|dblclick|rightclick|type|clear|check|uncheck|select|selectFile|submit|trigger|focus|blur|scrollTo|scrollIntoView|visit|reload|go)$/;
const PLAIN =
  /^(log|as|its|invoke|url|title|location|hash|window|document|intercept|viewport|fixture|task|clock|tick|stub|spy|on|session|origin|within|each|spread|root|debug|pause|(get|set|clear)(All)?(Cookies?|LocalStorage|SessionStorage)|writeFile)$/;

/** Commands that the project adds with Cypress.Commands.add. */
function customCommands(machine: Machine): Map<string, Closure> {
  const { program } = machine;
  const files = [
    machine.entry.file,
    ...program.workspace.files.filter((file) => /(support|commands)[^.]*\.[cm]?[jt]s$/.test(file)),
  ];
  const modules = files
    .filter((file) => program.workspace.textOrNothing(file).includes('Commands.add'))
    .map((file) => program.workspace.module(file));
  return (program.cypressCommands ??= new Map(
    modules.flatMap((module) =>
      callsIn(module.body).flatMap(({ callee, args: [name, body] }): [string, Closure][] => {
        if (lastName(callee) !== 'add' || name?.value.kind !== 'literal' || body?.value.kind !== 'function') return [];
        return [
          [
            String(name.value.value),
            { kind: 'closure', routine: body.value.routine, module, scope: moduleScope(machine, module) },
          ],
        ];
      }),
    ),
  ));
}

function claimOfChainer(machine: Machine, subject: Value, [chainer, ...args]: Value[]): Value {
  const words = (stringOf(chainer) ?? '').split('.');
  const matcher = words.at(-1) ?? '';
  const about = words.slice(0, -1).some((word) => word.startsWith('length')) ? countOf(subject, machine.tick) : subject;
  const isElement = subject.kind === 'term' && subject.type === 'locator';
  const claim = claimOf(machine, matcher === 'exist' && isElement ? 'visible' : matcher, about, args);
  return words.includes('not') ? not(claim) : claim;
}

export const cypressLibrary: Library = (machine, call) => {
  const { callee, args, span } = call;
  const { name, base } = callee;
  const [first = NOTHING] = args;
  const discarded = discardedBy(call);
  if (chainOf(discarded ?? callee)[0]?.name !== 'cy') return undefined;
  if (discarded) {
    // A query that ends a chain fails unless it finds its element.
    if (discarded.kind === 'term' && FINDS.test(discarded.name))
      assertThat(machine, span, reading(machine, discarded, 'exists', 'boolean'), { style: 'wait' });
    return NOTHING;
  }
  if (!base) return undefined;
  const timeout = args.map((value) => fieldOf(value, 'timeout')).find(Boolean);
  if (timeout) machine.wait(span, false, timeout, 0.001);
  if (FINDS.test(name)) return reading(machine, base, name, 'locator', args);

  const isAssertion = /^(should|and)$/.test(name);
  const subject =
    chainOf(base).findLast((link) => !/^(should|and|as)$/.test(link.name) && !ACTS.test(link.name)) ?? base;
  const command = customCommands(machine).get(name);
  if (isAssertion && first.kind !== 'closure')
    assertThat(
      machine,
      span,
      claimOfChainer(
        machine,
        subject.kind === 'term' && subject.name === 'wrap' ? (subject.args?.[0] ?? subject) : subject,
        args,
      ),
    );
  else if (name === 'wait' && numberOf(first) !== undefined) machine.wait(span, true, first, 0.001);
  else if (/^(wait|request|readFile|exec)$/.test(name))
    machine.assert(span, { style: 'wait', claim: opaque(name, base, args), depth: 'content' });
  else if (name === 'screenshot') machine.emit(span, { kind: 'screenshot', name: textOf(first) });
  else if (ACTS.test(name)) machine.act(call);
  else if (command) invoke(machine, command, args, span, { name });
  else if (isAssertion || PLAIN.test(name) || name === 'wrap') runCallbacks(machine, call);
  else machine.giveBenefitOfDoubt(span, name, args);
  return unknown(name, { base, args, origin: 'builtin' });
};
