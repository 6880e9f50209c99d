import { findAll, lastName, type SyntaxNode } from '../../syntax/walk.js';
import { functionsOf, hitIn, isInSpan, sourceOf, type SourceRule } from '../rule.js';
import { isForDevelopers, STAND_IN } from '../shipped.js';

const ADMITS = /not[ _]?(yet |been )?implemented|unimplemented|["'`]todo\b|implement me/i;
const ON_PURPOSE =
  /init\(coder|subclass|overrid|abstract|unsupported|not supported|\bon (linux|windows|android|this platform)/i;

export const notImplemented: SourceRule = {
  name: 'not-implemented',
  severity: 'error',
  about: 'Shipped code throws or stops with "not implemented".',
  checkModule(module) {
    const stops = findAll(
      module.body,
      (node): node is SyntaxNode =>
        node.kind === 'throw' ||
        (node.kind === 'call' &&
          /^(fatalError|preconditionFailure|assertionFailure|reject|alert)$/.test(lastName(node.callee) ?? '')),
    );
    const functions = stops.length > 0 ? functionsOf(module) : [];
    return stops.flatMap((stop) => {
      const { routine, owner, name = 'This' } = functions.findLast((entry) => isInSpan(stop, entry.routine)) ?? {};
      const isRequiredInit =
        routine?.parameters.some(({ label }) => label === 'coder') ||
        routine?.attributes.some(({ text }) => text.includes('unavailable'));
      const isAbstract =
        owner &&
        (/^(Base|Abstract)|Base$/.test(owner.name) || STAND_IN.test(owner.name) || routine?.modifiers.includes('open'));
      if (
        !ADMITS.test(sourceOf(module, stop)) ||
        ON_PURPOSE.test(sourceOf(module, stop)) ||
        isRequiredInit ||
        isAbstract ||
        isForDevelopers(module, stop)
      )
        return [];
      // Behind a condition it may be a case that is out of scope; as the whole function it is a missing feature.
      const isWhole =
        routine?.body.length === 1 &&
        routine.body.some((statement) => statement.kind !== 'if' && isInSpan(stop, statement));
      return {
        ...hitIn(
          module,
          stop,
          `${name}${routine ? '()' : ''} says that it is not implemented.`,
          'Implement it, or remove what leads here.',
        ),
        severity: isWhole ? undefined : ('warning' as const),
      };
    });
  },
};
