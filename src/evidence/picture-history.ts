import type { Journey } from '../journeys/journeys.js';
import { changedSince, git } from '../project/git.js';
import type { Project } from '../project/project.js';
import { sourceFilter } from '../project/sources.js';

const COMMIT_MARK = '\x01';

/** Returns a function that gives the sources changed since each committed, unmodified screenshot was last committed. */
export function pictureHistory(
  project: Project,
): (journey: Journey, files: string[]) => Promise<Map<string, string[]>> {
  const changesAfter = new Map<string, string[] | undefined>();
  const isSource = sourceFilter(project);
  return async (journey, files) => {
    const found = new Map<string, string[]>();
    if (files.length === 0) return found;
    const listing = ['log', '--format=%x01%H', '--name-only', '--relative', '--', journey.screenshotFolder];
    const log = (await git(project, '-c', 'core.quotePath=false', ...listing)) ?? '';
    const commits = log.split(COMMIT_MARK).map((entry) => entry.split('\n'));
    for (const file of files) {
      const commit = commits.find((lines) => lines.includes(file))?.[0];
      if (!commit) continue;
      if (!changesAfter.has(commit)) changesAfter.set(commit, await changedSince(project, commit));
      const changed = changesAfter.get(commit);
      if (changed && !changed.includes(file)) found.set(file, changed.filter(isSource));
    }
    return found;
  };
}
