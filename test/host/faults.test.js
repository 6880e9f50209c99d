import { mkdirSync, readdirSync, rmSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { EMPTY, FOLDER, journeyProject, STATE } from '../journey-fixture.js';
import { commitAll, git, makeProject, read, SERVER, statusesOf, useServer } from '../support.js';

const [server, second] = [useServer(), useServer()];

test('20 downgrades at once from two servers are all made and logged', async () => {
  const names = Array.from({ length: 20 }, (_, index) => `${101 + index}-step`);
  const state = (status) => `| Journey | Status |\n|-|-|\n${names.map((name) => `| ${name} | ${status} |\n`).join('')}`;
  const project = makeProject({
    'journey-state.md': state('polished'),
    ...Object.fromEntries(names.map((name) => [`journeys/${name}/journey.md`, ''])),
  });
  await Promise.all(
    names.map((journey, index) =>
      [server, second][index % 2].call('downgrade-journey', { project, journey, reason: 'Empty' }),
    ),
  );
  expect(read(project, 'journey-state.md')).toBe(state('needs-extension'));
  expect(
    read(project, 'journey-refinement-log.md')
      .match(/\d+-step/g)
      .sort(),
  ).toEqual(names);
});

test.each(['.proofloop', 'journey-state.md'])('a link at %s cannot lead a write out of the project', async (name) => {
  const [project, outside] = [journeyProject(), makeProject({ 'journey-state.md': STATE })];
  rmSync(join(project, name), { force: true });
  symlinkSync(name === '.proofloop' ? outside : join(outside, name), join(project, name));
  expect(await server.refusal('downgrade-journey', { project, reason: 'x' })).toMatch(/outside the project/);
  expect([readdirSync(outside), read(outside, 'journey-state.md')]).toEqual([['journey-state.md'], STATE]);
});

test('an output path cannot leave the project', async () => {
  expect(await server.refusal('audit-tests', { project: journeyProject(), sarif: '../a.sarif' })).toMatch(
    /outside the project/,
  );
});

test('a write that runs out of room leaves the old file whole', () => {
  const state = `${STATE}\n<!-- ${'A long note. '.repeat(20_000)} -->\n`;
  const project = journeyProject({ 'journey-state.md': state });
  const call = [
    {
      id: 1,
      method: 'initialize',
      params: { protocolVersion: '2025-06-18', capabilities: {}, clientInfo: { name: 't', version: '1' } },
    },
    { id: 2, method: 'tools/call', params: { name: 'downgrade-journey', arguments: { project, reason: 'x' } } },
  ].map((message) => `${JSON.stringify({ jsonrpc: '2.0', ...message })}\n`);
  const script = `ulimit -f 100; { printf %s "$2"; until [ -e done ]; do sleep 0.1; done; } | "$0" "$1" | { grep -m1 '"id":2'; touch done; }`;
  const { stdout } = spawnSync('sh', ['-c', script, process.execPath, SERVER, call.join('')], {
    cwd: makeProject(),
    encoding: 'utf8',
  });
  expect(JSON.parse(stdout).result).toMatchObject({
    isError: true,
    content: [{ text: expect.stringContaining('journey-state.md') }],
  });
  expect(read(project, 'journey-state.md')).toBe(state);
});

test('a damaged cache is rebuilt', async () => {
  const project = journeyProject({ [`${FOLDER}/screenshots/T00m01s_found.png`]: EMPTY });
  const before = await server.call('coverage-table', { project });
  const cached = readdirSync(join(project, '.proofloop/cache'), { recursive: true, withFileTypes: true }).filter(
    (entry) => entry.isFile(),
  );
  expect(cached).not.toEqual([]);
  for (const entry of cached) writeFileSync(join(entry.parentPath, entry.name), '{"lines":');
  expect(await second.call('coverage-table', { project })).toEqual(before);
});

test.each([
  ['a shallow clone', (origin, folder) => git(origin, 'clone', '--depth=1', pathToFileURL(origin).href, folder)],
  ['a linked worktree', (origin, folder) => git(origin, 'worktree', 'add', '--detach', folder)],
])('%s works', async (_, copy) => {
  const [origin, project] = [journeyProject(), makeProject()];
  commitAll(origin);
  commitAll(origin);
  copy(origin, project);
  await server.call('run-ui-tests', { project });
  expect(statusesOf(await server.call('coverage-table', { project }))).toEqual({ 'P0-2#1': 'COVERED run' });
  expect((await server.call('qa-report', { project })).decision).toBe('complete');
});

test('a file past its limit is refused by name and size', async () => {
  const project = makeProject({ 'spec.md': '' });
  mkdirSync(join(project, 'journeys'));
  truncateSync(join(project, 'spec.md'), 6 << 20);
  expect(await server.refusal('coverage-table', { project })).toMatch(/spec\.md.*5 MB/);
});
