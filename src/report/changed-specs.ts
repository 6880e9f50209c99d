import { posix } from 'node:path';
import { changedSince, requireCommit } from '../project/git.js';
import type { Project } from '../project/project.js';
import type { Spec } from '../spec/model.js';
import { unique } from '../support/lists.js';

/** Of several spec files, those that changed since a commit, or whose feature folder did. Undefined stands for all. */
export async function changedSpecs(project: Project, spec: Spec, since?: string): Promise<Set<string> | undefined> {
  if (!since) return undefined;
  const changed = (await changedSince(project, await requireCommit(project, since))) ?? [];
  const files = unique([...spec.criteria, ...spec.findings].flatMap(({ file }) => file ?? []));
  const hasOwnFolder = (file: string): boolean =>
    files.every((other) => other === file || posix.dirname(other) !== posix.dirname(file));
  const touched = files.filter((file) =>
    changed.some((path) => path === file || (hasOwnFolder(file) && path.startsWith(`${posix.dirname(file)}/`))),
  );
  return touched.length > 0 && touched.length < files.length ? new Set(touched) : undefined;
}
