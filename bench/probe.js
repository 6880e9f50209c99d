import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { writeFileSync } from 'node:fs';
import { connect, copyExample, repair } from '../examples/workbench.js';
import { newFolder, reportRatio, scratch, seconds } from './measure.js';

// The last StrykerJS that runs on Node 20. It is installed for this run alone.
const STRYKER = '@stryker-mutator/core@9';
const FILES = ['src/search.js', 'src/app.js'];

// Stryker names the active mutant in the environment, which a page cannot see, so the build hands it on.
const HAND_ON = `import { readFileSync, writeFileSync } from 'node:fs';
const script = '<script>window.__stryker__ = { activeMutant: ' + JSON.stringify(process.env.__STRYKER_ACTIVE_MUTANT__) + ' }</script>';
writeFileSync('dist/index.html', readFileSync('dist/index.html', 'utf8').replace('<title>', script + '<title>'));`;

export default async function probe() {
  const { project, env } = await copyExample(scratch);
  repair(project);
  const { call, close } = await connect({ env });
  let result;
  const ours = await seconds(async () => (result = await call('probe-tests', { project, journey: 2, targets: FILES })));
  await close();
  console.log(`  proofloop, ${result.mutants.length} mutants: ${result.summary}`);

  const tools = newFolder();
  execFileSync('npm', ['install', '--silent', '--ignore-scripts', '--prefix', tools, STRYKER]);
  const command = 'node build.js && node hand-on.js && node_modules/.bin/playwright test 002-search';
  writeFileSync(join(project, 'hand-on.js'), HAND_ON);
  // One at a time, as the tests need the one port.
  writeFileSync(
    join(project, 'stryker.conf.json'),
    JSON.stringify({
      testRunner: 'command',
      commandRunner: { command },
      mutate: FILES,
      concurrency: 1,
      inPlace: true,
      timeoutMS: 40_000,
      reporters: ['json'],
      logLevel: 'error',
    }),
  );
  const theirs = await seconds(() =>
    execFileSync(join(tools, 'node_modules/.bin/stryker'), ['run'], {
      cwd: project,
      env: { ...process.env, ...env },
      stdio: ['ignore', 'ignore', 'inherit'],
    }),
  );
  const { default: report } = await import(join(project, 'reports/mutation/mutation.json'), { with: { type: 'json' } });
  const statuses = Object.values(report.files).flatMap(({ mutants }) => mutants.map(({ status }) => status));
  console.log(
    `  StrykerJS, ${statuses.length} mutants: ${[...new Set(statuses)].map((status) => `${statuses.filter((other) => other === status).length} ${status}`).join(', ')}`,
  );
  reportRatio('one journey, against StrykerJS with its command runner', ours, theirs, 0.2);
}
