import type { Expression, Routine } from '../../syntax/syntax.js';
import { functionsOf, hitIn, isInSpan, sourceOf, type SourceRule } from '../rule.js';
import { isForDevelopers, STAND_IN } from '../shipped.js';

const DOES_WORK =
  /^(fetch|load|search|find|query|list|save|store|calculate|compute|parse|export|import|transcribe|generate|validate|verify|authenticate|sync|upload|download|send|process|convert|filter)/;
const PARTS_OF_A_REQUEST = /^(query|search)(Items|Param(eter)?s|String)$/;
const UNFINISHED = /\b(todo|fixme|implement|for now|placeholder|stub)\b/i;

function emptinessOf(value: Expression | undefined): 'collection' | 'scalar' | undefined {
  if (value?.kind === 'call' && value.callee.kind === 'member' && value.callee.name === 'resolve')
    return emptinessOf(value.args[0]?.value);
  if (value?.kind === 'list' || value?.kind === 'object')
    return (value.kind === 'list' ? value.items : value.entries).length === 0 ? 'collection' : undefined;
  if (value?.kind !== 'literal') return value ? undefined : 'scalar';
  return value.value === '' ? 'collection' : !value.value || value.value === true ? 'scalar' : undefined;
}

const returned = ({ body: [only, second] }: Routine): ReturnType<typeof emptinessOf> =>
  !only ? 'scalar' : only.kind === 'return' && !second ? emptinessOf(only.value) : undefined;

export const emptyFunction: SourceRule = {
  name: 'empty-function',
  severity: 'warning',
  about: 'A function only returns an empty value.',
  checkModule: (module, workspace) =>
    functionsOf(module).flatMap(({ routine, name, owner }) => {
      const emptiness = returned(routine);
      if (
        !emptiness ||
        name === 'constructor' ||
        STAND_IN.test(name) ||
        STAND_IN.test(owner?.name ?? '') ||
        isForDevelopers(module, routine)
      )
        return [];
      const isAdmitted = module.comments.some((comment) => isInSpan(comment, routine) && UNFINISHED.test(comment.text));
      // Defaults for a protocol or a subclass, and answers to a framework, are empty on purpose.
      const isDefault =
        routine.modifiers.some((modifier) => /^(override|open|get)$/.test(modifier)) ||
        /^(Base|Abstract)/.test(owner?.name ?? '') ||
        (owner?.parents ?? []).some((parent) => parent.endsWith('Macro')) ||
        (owner?.keyword === 'extension' &&
          (owner.parents.length > 0 ||
            /^(Encodable|Decodable|Codable|Identifiable|Error|Sequence|Collection|View)$/.test(owner.name) ||
            workspace
              .swiftFilesDeclaring(owner.name, '')
              .some((file) => workspace.text(file).includes(`protocol ${owner.name}`))));
      const isSuspect =
        routine.body.length > 0 &&
        !isDefault &&
        ((DOES_WORK.test(name) && !PARTS_OF_A_REQUEST.test(name)) ||
          (emptiness === 'collection' && !routine.modifiers.includes('closure')));
      if (!isAdmitted && !isSuspect) return [];
      const [only] = routine.body;
      const hit = hitIn(
        module,
        routine,
        `${name}() ${only ? `only does \`${sourceOf(module, only)}\`` : 'does nothing'}, so whatever it stands for is not there.`,
        'Implement it, or remove it and report its criterion as unmet.',
      );
      return isAdmitted && only ? { ...hit, severity: 'error' as const } : hit;
    }),
};
