import { basename } from 'node:path';
import { absolutePath, relativePath, type Project } from '../project/project.js';
import { isFile } from '../project/read.js';
import { STORE, storedNames } from '../project/store.js';
import { refuse } from '../support/refusal.js';

/** A screenshot by its path, or by its file name alone if only one has it. */
export function findScreenshot(project: Project, name: string, among: string[]): string {
  if (isFile(absolutePath(project, name))) return relativePath(project, name);
  const recorded = storedNames(project, 'runs').map((run) => `${STORE}/runs/${run}/screens/${name}`);
  const latest = recorded.findLast((path) => isFile(absolutePath(project, path)));
  if (latest) return latest;
  const [only, second] = among.filter((file) => basename(file) === name);
  return only && !second
    ? only
    : refuse(
        `${only ? 'Several screenshots are' : 'No screenshot is'} named ${name}. Pass its path from the project's folder.`,
      );
}
