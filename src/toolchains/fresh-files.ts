import { glob } from 'tinyglobby';
import { hashFile, statOf } from '../project/read.js';

function writeStamp(path: string): string {
  const stats = statOf(path);
  return `${stats?.ino} ${stats?.mtimeMs} ${stats?.ctimeMs} ${stats?.size}`;
}

/** Notes how files are now. The function that it returns says whether one was written since, and not merely touched. */
export async function watchWrites(paths: string[]): Promise<(path: string) => Promise<boolean>> {
  const before = new Map<string, { hash?: string; stamp: string; stats: ReturnType<typeof statOf> }>();
  for (const path of paths)
    before.set(path, { hash: await hashFile(path), stamp: writeStamp(path), stats: statOf(path) });
  return async (path) => {
    const old = before.get(path);
    const stats = statOf(path);
    if (!old?.stats || !stats) return Boolean(stats);
    if (old.stamp === writeStamp(path)) return false;
    if (old.stats.ino !== stats.ino || old.stats.birthtimeMs !== stats.birthtimeMs) return true;
    // `touch` sets both times at once. A write sets only the one, and moves it on.
    const looksTouched = stats.atimeMs === stats.mtimeMs || stats.mtimeMs === old.stats.mtimeMs;
    return !looksTouched || old.hash !== (await hashFile(path));
  };
}

/** Runs `work`, and lists the matching files that it wrote; reports left by an earlier run are not among them. */
export async function filesWrittenBy<T>(
  cwd: string,
  patterns: string[],
  work: () => Promise<T>,
): Promise<[T, string[]]> {
  const list = async (): Promise<string[]> =>
    patterns.length > 0 ? (await glob(patterns, { cwd, absolute: true, ignore: ['**/node_modules/**'] })).sort() : [];
  const wasWritten = await watchWrites(await list());
  const result = await work();
  const written: string[] = [];
  for (const path of await list()) if (await wasWritten(path)) written.push(path);
  return [result, written];
}
