import type { Located, RuleInfo } from '../findings/policy.js';
import type { Module, Routine, Span, TypeDeclaration } from '../syntax/syntax.js';
import { routinesIn, typesIn } from '../syntax/walk.js';
import type { Workspace } from '../syntax/workspace.js';

export type SourceHit = Pick<Located, 'file' | 'line' | 'message' | 'fix' | 'code'> &
  Partial<Pick<Located, 'severity'>>;

/** A rule looks at each file of shipped code, or at the project as a whole. */
export interface SourceRule extends RuleInfo {
  checkModule?: (module: Module, workspace: Workspace) => SourceHit[];
  /** Only the hits in audited files are reported. */
  checkProject?: (workspace: Workspace) => SourceHit[];
}

export const hitIn = (module: Module, { line }: Pick<Span, 'line'>, message: string, fix: string): SourceHit => ({
  file: module.file,
  line,
  message,
  fix,
});

export const isInSpan = (inner: Span, outer: Span): boolean => inner.start >= outer.start && inner.end <= outer.end;

export const sourceOf = (module: Module, { start, end }: Span): string => module.text.slice(start, end);

/** Each named function, with the type that it belongs to. */
export function functionsOf(module: Module): { routine: Routine; name: string; owner?: TypeDeclaration }[] {
  const types = typesIn(module.body);
  return routinesIn(module.body).flatMap((routine) =>
    routine.name && routine.bodySpan
      ? { routine, name: routine.name, owner: types.findLast((type) => isInSpan(routine, type)) }
      : [],
  );
}
