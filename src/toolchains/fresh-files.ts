import { glob } from 'tinyglobby';
import { statOf } from '../project/read.js';

/** Changes whenever a file is written, even with the same content. */
export function writeStamp(path: string): string {
  const stats = statOf(path);
  return `${stats?.ino} ${stats?.mtimeMs} ${stats?.ctimeMs} ${stats?.size}`;
}

/** Runs `work`, and lists the matching files that it wrote; reports left by an earlier run are not among them. */
export async function filesWrittenBy<T>(
  cwd: string,
  patterns: string[],
  work: () => Promise<T>,
): Promise<[T, string[]]> {
  const list = async (): Promise<string[]> =>
    (await glob(patterns, { cwd, absolute: true, ignore: ['**/node_modules/**'] })).sort();
  const before = new Map((await list()).map((path) => [path, writeStamp(path)]));
  const result = await work();
  return [result, (await list()).filter((path) => before.get(path) !== writeStamp(path))];
}
