import { isAbsolute, join, posix } from 'node:path';
import { relativePath, type Project } from '../project/project.js';
import { groupBy } from '../support/lists.js';

/** Returns a function that turns a path from a log or report, maybe made on another machine, into the project's own. */
export function placeResolver(
  project: Project,
  files: string[],
  folder = '.',
): <T extends { file?: string }>(item: T) => T {
  const byName = groupBy(files, (file) => posix.basename(file));
  const resolve = (written: string): string => {
    const path = written.replace(/^file:\/\//, '').replaceAll('\\', '/');
    const direct = relativePath(project, isAbsolute(path) ? path : join(folder, path));
    const namesakes: string[] = byName.get(posix.basename(path)) ?? [];
    if (namesakes.includes(direct)) return direct;
    const within = namesakes.filter((file) => path.endsWith(`/${file}`)).sort((a, b) => b.length - a.length);
    const around = namesakes.filter((file) => `/${file}`.endsWith(`/${path.replace(/^\.\//, '')}`));
    return within[0] ?? (around.length === 1 ? around[0] : undefined) ?? (direct.startsWith('../') ? path : direct);
  };
  return (item) => (item.file ? { ...item, file: resolve(item.file) } : item);
}
