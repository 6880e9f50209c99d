import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { refuse } from '../support/refusal.js';
import type { Project } from './project.js';

export function inRepository(folder: string): boolean {
  return existsSync(join(folder, '.git')) || (dirname(folder) !== folder && inRepository(dirname(folder)));
}

/** Runs a read-only git command. Undefined when there is no git, no repository or no answer. */
export async function git(project: Project, ...args: string[]): Promise<string | undefined> {
  if (!inRepository(project.root)) return undefined;
  const { simpleGit } = await import('simple-git');
  try {
    return await simpleGit({ baseDir: project.root, timeout: { block: 60_000 } }).raw([
      '--no-optional-locks',
      '--literal-pathspecs',
      ...args,
    ]);
  } catch {
    return undefined;
  }
}

export const gitPaths = async (project: Project, command: string, ...args: string[]): Promise<string[] | undefined> =>
  (await git(project, command, '-z', ...args))?.split('\0').filter(Boolean);

export async function commitOf(project: Project, ref: string): Promise<string | undefined> {
  if (ref.startsWith('-')) return undefined;
  return (await git(project, 'rev-parse', '--verify', '--end-of-options', `${ref}^{commit}`))?.trim() || undefined;
}

export const requireCommit = async (project: Project, ref: string): Promise<string> =>
  (await commitOf(project, ref)) ??
  refuse(
    `"${ref}" is not a commit that git knows in this project. Pass a branch, tag or hash; a shallow clone may need to fetch it first.`,
  );

/** Files that differ between a commit and the working tree, untracked ones included. */
export async function changedSince(project: Project, commit: string): Promise<string[] | undefined> {
  const [changed, untracked] = await Promise.all([
    gitPaths(project, 'diff', '--name-only', '--no-renames', '--relative', commit, '--'),
    gitPaths(project, 'ls-files', '--others', '--exclude-standard'),
  ]);
  return changed && untracked && [...changed, ...untracked];
}

export const contentAt = async (project: Project, commit: string, file: string): Promise<string | undefined> =>
  (await git(project, 'show', `${commit}:./${file}`))?.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
