import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'proofloop-bench-')));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

export const newFolder = () => mkdtempSync(join(scratch, 'p-'));

export async function seconds(work) {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs the contenders in turn, so that a busy moment weighs on all alike. Each returns its own seconds. */
export async function medians(rounds, ...contenders) {
  const times = contenders.map(() => []);
  for (let round = 0; round < rounds; round++)
    for (const [index, work] of contenders.entries()) times[index].push(await work());
  return times.map(median);
}

export function report(what, value, target, isMet) {
  console.log(`${isMet ? 'met   ' : 'MISSED'} ${what}: ${value} (target: ${target})`);
  if (!isMet) process.exitCode = 1;
}

export function reportRatio(what, ours, theirs, most) {
  report(
    what,
    `${ours.toFixed(3)} s against ${theirs.toFixed(3)} s, ratio ${(ours / theirs).toFixed(3)}`,
    `at most ${most}`,
    ours / theirs <= most,
  );
}
