import { execFileSync } from 'node:child_process';

/** The greatest resident memory of a process and its children together, sampled while `work` runs. */
export async function peakMegabytes(pid, work) {
  let peak = 0;
  const sample = () => {
    const rows = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,rss='], { encoding: 'utf8' })
      .trim()
      .split('\n')
      .map((line) => line.trim().split(/\s+/).map(Number));
    peak = Math.max(
      peak,
      rows
        .filter(([own, parent]) => own === pid || parent === pid)
        .reduce((total, [, , kilobytes]) => total + kilobytes, 0),
    );
  };
  const timer = setInterval(sample, 200);
  await work().finally(() => clearInterval(timer));
  sample();
  return Math.round(peak / 1024);
}
