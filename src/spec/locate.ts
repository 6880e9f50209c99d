import { basename, dirname, posix } from 'node:path';
import { expandPaths, projectFiles } from '../project/files.js';
import { absolutePath, findConventional, relativePath, type Project } from '../project/project.js';
import { findEntry } from '../project/read.js';
import { refuse } from '../support/refusal.js';

export const SPEC_FILE = /\.(md|markdown|feature)$/i;
const COMPANION =
  /(^|\/)((plan|tasks|design|research|quickstart|data-model|proposal|project|readme|agents|changelog|index)\.md$|(checklists|contracts|archive)\/)/i;
const USUAL_PLACES = [
  '.kiro/specs',
  'openspec/specs',
  'specs',
  'docs/spec.md',
  'docs/stories',
  'docs/sprint-artifacts',
  '_bmad-output/implementation-artifacts',
];
const NOT_OF_THE_APP = /(^|\/)(fixtures?|__fixtures__|testdata|vendor|templates?)\//i;

export const isSpecFileIn = (folder: string, file: string): boolean =>
  (folder === '.' || file.startsWith(`${folder}/`)) &&
  SPEC_FILE.test(file) &&
  !COMPANION.test(file.slice(folder === '.' ? 0 : folder.length));

const filesIn = (project: Project, path: string): Promise<string[]> =>
  expandPaths(
    project,
    [path],
    (file) => SPEC_FILE.test(file) && !COMPANION.test(file.slice(path === '.' ? 0 : path.length)),
  );

export interface Location {
  path: string;
  files: string[];
}

function commonFolder([first = '', ...others]: string[]): string {
  let folder = posix.dirname(first);
  while (folder !== '.' && !others.every((file) => file.startsWith(`${folder}/`))) folder = posix.dirname(folder);
  return folder;
}

function givenPath(project: Project): string | undefined {
  if (!project.spec) return undefined;
  const path = absolutePath(project, project.spec);
  const found = findEntry(dirname(path), basename(path)) ?? findConventional(project, project.spec);
  if (found) return relativePath(project, found);
  if (project.spec !== 'spec.md')
    refuse(`The spec ${project.spec} does not exist. Paths are relative to the project, ${project.root}.`);
  return undefined;
}

export async function locateSpec(project: Project): Promise<Location | undefined> {
  const given = givenPath(project) ?? findConventional(project, 'spec.md');
  if (given) return { path: given, files: await filesIn(project, given) };
  for (const place of USUAL_PLACES) {
    const found = findEntry(absolutePath(project, dirname(place)), basename(place));
    const path = found && relativePath(project, found);
    const files = path ? await filesIn(project, path) : [];
    if (path && files.length > 0) return { path, files };
  }
  const all = (await projectFiles(project)).filter((file) => !NOT_OF_THE_APP.test(file));
  const stories = all.filter((file) => /\.story\.md$/i.test(file));
  const files = stories.length > 0 ? stories : all.filter((file) => file.endsWith('.feature'));
  return files.length > 0 ? { path: commonFolder(files), files } : undefined;
}
