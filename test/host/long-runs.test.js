import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { connect, isAlive, makeProject, read, rulesOf, useServer, write } from '../support.js';

const env = { PROOFLOOP_WAIT_SECONDS: '1' };
const server = useServer({ env });

// Waits for a file named "go". Its grandchild leaves the process group, is orphaned, and ignores SIGTERM.
const BUILD = `
const { spawn } = require('child_process'), fs = require('fs');
const stubborn = "process.on('SIGTERM', () => {}); require('fs').writeFileSync('pids.log', process.argv[1] + ' ' + process.pid); setInterval(() => {}, 1e3)";
spawn(process.execPath, ['-e', "require('child_process').spawn(process.execPath, ['-e', process.argv[1], process.argv[2]], { detached: true, stdio: 'inherit' }).unref()", stubborn, process.pid], { stdio: 'inherit' });
setInterval(() => fs.existsSync('go') && process.exit(0), 50);`;

const slowProject = () =>
  makeProject({ 'build.cjs': BUILD, 'proofloop.config.json': { build: { command: 'node build.cjs' } } });
const build = (client, project, options) =>
  client.callTool({ name: 'build-app', arguments: { project } }, undefined, options);

async function startedIn(project) {
  await expect
    .poll(() => existsSync(join(project, 'pids.log')) && read(project, 'pids.log'), { timeout: 30_000 })
    .toMatch(/\d+ \d+/);
  return read(project, 'pids.log').split(' ');
}

const allEnd = (pids) => expect.poll(() => pids.filter(isAlive), { timeout: 15_000 }).toEqual([]);

test('a long call answers "running", blocks nothing, and is finished by wait-for-run', async () => {
  const project = slowProject();
  const { verdict, run } = (await build(server.client, project)).structuredContent;
  expect(verdict).toBe('running');
  const pids = await startedIn(project);
  expect((await server.call('collect-evidence', { project })).toolchains).toEqual(['configured command']);
  write(project, { go: '' });
  expect(await server.call('wait-for-run', { run })).toMatchObject({ verdict: 'pass', errors: 0 });
  await allEnd(pids);
});

test('progress is sent when asked for', async () => {
  const patient = await connect();
  const messages = [];
  await build(patient.client, makeProject({ 'proofloop.config.json': { build: { command: 'node -v' } } }), {
    onprogress: ({ message }) => messages.push(message),
  });
  expect(messages).toContain('Running node -v');
  await patient.close();
});

test('wait-for-run cancels a run and its whole process tree', async () => {
  const project = slowProject();
  const { run } = (await build(server.client, project)).structuredContent;
  const pids = await startedIn(project);
  expect((await server.call('wait-for-run', { run, cancel: true })).verdict).toBe('unverified');
  await allEnd(pids);
  expect(await server.refusal('wait-for-run', { run: 'nope' })).toMatch(/no run "nope"/);
});

test('a time limit fails the build and ends its processes', async () => {
  const project = slowProject();
  const result = await server.call('build-app', { project, timeout: 4 });
  expect([result.verdict, rulesOf(result)]).toEqual(['fail', ['timeout']]);
  await allEnd(await startedIn(project));
});

test('cancelling the request ends its processes', async () => {
  const [patient, project, controller] = [await connect(), slowProject(), new AbortController()];
  const call = build(patient.client, project, { signal: controller.signal });
  const pids = await startedIn(project);
  controller.abort();
  await expect(call).rejects.toThrow();
  await allEnd(pids);
  await patient.close();
});

test('closing the client ends its processes', async () => {
  const [own, project] = [await connect({ env }), slowProject()];
  await build(own.client, project);
  const pids = await startedIn(project);
  await own.close();
  await allEnd(pids);
});
