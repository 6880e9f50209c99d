import { mkdirSync, realpathSync } from 'node:fs';
import { isAbsolute, join, resolve } from 'node:path';
import { runProcess } from '../project/process.js';
import { relativePath, type Context, type Project } from '../project/project.js';
import { isFile, namesIn, readText } from '../project/read.js';
import { addMergeRules } from '../project/records.js';
import { ensureStore, STORE } from '../project/store.js';
import { appendBlock, editTextFile } from '../project/write.js';
import { refuse } from '../support/refusal.js';
import { oneLine, slug } from '../support/words.js';

const folderOf = ({ root, config }: Project): string => resolve(root, config.lessons.folder ?? `${STORE}/pitfalls`);

export const listPitfalls = (project: Project): string[] =>
  namesIn(folderOf(project))
    .filter((name) => name.endsWith('.md'))
    .map((name) => relativePath(project, join(folderOf(project), name)));

/** Adds to a pitfall's file, and never changes what is there. Returns its absolute path. Hold the files lock. */
export function addPitfall(
  project: Project,
  { category, name, fix, entry }: { category: string; name: string; fix: string; entry: string },
): { path: string; isNew: boolean } {
  if (!slug(category) || !slug(name))
    refuse(
      'A pitfall needs a "category" and a "name" with letters in them, such as "xcuitest" and "sheet-not-hittable".',
    );
  ensureStore(project);
  addMergeRules(project);
  const folder = folderOf(project);
  // An absolute folder in config is the user's own choice, and may be shared by projects.
  const isShared = isAbsolute(project.config.lessons.folder ?? '');
  if (isShared) mkdirSync(folder, { recursive: true });
  const path = join(folder, `${slug(category)}-${slug(name)}.md`);
  const isNew = !isFile(path) || !oneLine(readText(path)).includes(oneLine(fix));
  if (isNew)
    editTextFile(isShared ? { ...project, root: realpathSync(folder) } : project, path, (text) => [
      appendBlock(text, text ? entry : `# ${slug(category)}: ${slug(name)}\n\n${entry}`),
    ]);
  return { path, isNew };
}

/** Returns why it could not be published, if it could not. */
export async function publishPitfall(
  { project, signal }: Context,
  gist: string,
  path: string,
): Promise<string | undefined> {
  const { code, missing, stderr } = await runProcess(['gh', 'gist', 'edit', gist, '--add', path], {
    cwd: project.root,
    seconds: 60,
    signal,
  });
  if (missing) return 'gh is not installed; get it from cli.github.com.';
  return code === 0 ? undefined : oneLine(stderr) || 'gh failed.';
}
