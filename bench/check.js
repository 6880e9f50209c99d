import { execFileSync } from 'node:child_process';
import { copyExample, repair, SERVER } from '../examples/workbench.js';
import { median, reportRatio, scratch, seconds } from './measure.js';
import { playwright } from './recording.js';

/** A whole `check` from the command line, in a project that has never had one. */
async function coldCheck(...flags) {
  const { project, env } = await copyExample(scratch);
  repair(project);
  execFileSync(process.execPath, ['build.js'], { cwd: project });
  const options = { cwd: project, env: { ...process.env, ...env }, stdio: 'pipe' };
  const bare = await playwright(project, env);
  const ours = await seconds(() => execFileSync(process.execPath, [SERVER, 'check', ...flags], options));
  return { ours, bare };
}

export default async function check() {
  for (const [flags, rounds, most] of [
    [[], 3, 3],
    [['--probe'], 1, 12],
  ]) {
    const runs = [];
    for (let round = 0; round < rounds; round++) runs.push(await coldCheck(...flags));
    const [ours, bare] = ['ours', 'bare'].map((side) => median(runs.map((run) => run[side])));
    reportRatio(`a cold ${['check', ...flags].join(' ')}, against the bare playwright test`, ours, bare, most);
  }
}
