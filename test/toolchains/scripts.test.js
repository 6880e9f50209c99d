import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkoutPath, makeNodeProject, makeProject, rulesOf, useServer, write } from '../support.js';

// Each manager is the real one, found through a link in the test's project.
const MANAGERS = {
  npm: {},
  pnpm: {
    program: 'pnpm/bin/pnpm.cjs',
    files: { 'pnpm-workspace.yaml': 'packages: ["packages/*"]' },
    all: 'pnpm -r --no-bail test',
  },
  'Yarn 1': { name: 'yarn', program: 'yarn/bin/yarn.js', files: { 'yarn.lock': '' }, all: 'yarn workspaces run test' },
  "Yarn 4 with Plug'n'Play": {
    name: 'yarn',
    program: '@yarnpkg/cli-dist/bin/yarn.js',
    files: { 'yarn.lock': '' },
    all: 'yarn workspaces foreach -A --exclude root run test',
    installs: true,
  },
};

const server = useServer();
const run = (project, args) => server.call('run-ui-tests', { project, ...args });
const nodeTest = (name, passes) => `require('node:test')('${name}', () => require('node:assert').ok(${passes}));`;
const FILES = { 'good.js': nodeTest('good', true), 'bad.js': nodeTest('bad', false) };
const scripted = (scripts, files) => makeNodeProject({ 'package.json': { scripts }, ...FILES, ...files });
const GOOD = 'node --test good.js';

test.each([
  ['a chain', { test: 'npm run a && npm run b', a: GOOD, b: 'node --test bad.js' }, 'fail', 1, 1],
  ['a failing pretest', { pretest: 'exit 1', test: GOOD }, 'fail', 0, 0],
  ['a failing posttest', { posttest: 'exit 1', test: GOOD }, 'fail', 1, 0],
  ['a swallowed failure', { test: 'node --test bad.js || true' }, 'fail', 0, 1],
  ['a script of its own beside a runner', { test: 'node -e "process.exit(1)"', 'test:api': GOOD }, 'fail', 1, 0],
  ['a wrapper', { test: `node -e "require('child_process').execSync('${GOOD}')"` }, 'pass', 1, 0],
  ['NODE_OPTIONS of its own', { test: `NODE_OPTIONS=--no-warnings ${GOOD}` }, 'pass', 1, 0],
  ['scripts that overlap', { test: GOOD, 'test:unit': `${GOOD} good.js` }, 'pass', 1, 0],
  ['a watch flag', { test: 'node --test --watch good.js' }, 'pass', 1, 0],
])('%s', async (_, scripts, verdict, passed, failed) => {
  expect(await run(scripted(scripts))).toMatchObject({ verdict, counts: { passed, failed } });
});

test('proofloop passes a script only where the package manager does', () => {
  const part = fc.constantFrom(GOOD, 'node --test bad.js', 'exit 1', 'echo hi', 'npm run other', `X=1 ${GOOD}`);
  const script = fc.tuple(part, fc.constantFrom(' && ', ' || ', '; '), part).map((parts) => parts.join(''));
  const scripts = fc.record(
    { test: script, other: fc.constantFrom(GOOD, 'exit 2'), pretest: part, posttest: part },
    { requiredKeys: ['test', 'other'] },
  );
  const property = fc.asyncProperty(scripts, async (chosen) => {
    const project = scripted(chosen);
    const isPass = (await run(project)).verdict === 'pass';
    expect(isPass && spawnSync('npm', ['test'], { cwd: project }).status !== 0).toBe(false);
  });
  return fc.assert(property, { seed: 2026, numRuns: 16 });
});

test.each(['touch ran && npm publish', 'touch ran && gh-pages -d dist', 'touch ran && nodemon app.js'])(
  'a posttest of "%s" is never run',
  async (posttest) => {
    const project = scripted({ test: GOOD, posttest });
    const result = await run(project);
    expect([result.verdict, result.counts.passed, rulesOf(result)]).toEqual(['unverified', 1, ['script-refused']]);
    expect(existsSync(join(project, 'ran'))).toBe(false);
  },
);

test('a test script that was not run is named, and the config can choose it', async () => {
  const project = scripted({ test: GOOD, 'test:contracts': 'node bad.js' });
  expect((await run(project)).findings).toMatchObject([
    { rule: 'script-not-run', message: expect.stringContaining('test:contracts') },
  ]);
  write(project, { 'proofloop.config.json': { test: { scripts: ['test', 'test:contracts'] } } });
  expect((await run(project)).verdict).toBe('fail');
});

describe.each(Object.entries(MANAGERS))(
  '%s',
  (label, { name = label, program, files, all = 'npm test --workspaces', installs }) => {
    test("a workspace's packages are tested with their own runners", async () => {
      const member = (own, test) => ({
        [`packages/${own}/package.json`]: { name: own, version: '1.0.0', scripts: { test } },
      });
      const project = makeProject({
        'package.json': { name: 'root', private: true, workspaces: ['packages/*'], scripts: { test: all } },
        ...member('a', `NODE_OPTIONS=--no-warnings ${GOOD}`),
        ...member('b', 'node --test bad.js'),
        'packages/a/good.js': FILES['good.js'],
        'packages/b/bad.js': FILES['bad.js'],
        ...files,
      });
      const path = checkoutPath(`node_modules/${program}`);
      if (installs)
        expect(spawnSync(process.execPath, [path, 'install', '--no-immutable'], { cwd: project }).status).toBe(0);
      if (program) write(project, { [`node_modules/.bin/${name}`]: `#!/bin/sh\nexec node "${path}" "$@"\n` });
      const result = await run(project);
      expect(result).toMatchObject({ verdict: 'fail', counts: { passed: 1, failed: 1 } });
      expect(result.findings[0].file).toBe('packages/b/bad.js');
    });
  },
);

test('two apps side by side are both tested', async () => {
  const project = makeProject({
    'web/package.json': { scripts: { test: GOOD } },
    'web/good.js': FILES['good.js'],
    'api/package.json': { scripts: { test: 'node --test bad.js' } },
    'api/bad.js': FILES['bad.js'],
  });
  expect(await run(project)).toMatchObject({
    verdict: 'fail',
    counts: { passed: 1, failed: 1 },
    findings: [{ file: 'api/bad.js' }],
  });
});

test('an edit to a package of the workspace makes evidence stale', async () => {
  const root = makeProject({
    'package.json': { workspaces: ['apps/*', 'packages/*'] },
    'packages/core/package.json': { name: 'core' },
    'apps/web/package.json': { scripts: { test: GOOD }, dependencies: { core: '*' } },
    'apps/web/good.js': FILES['good.js'],
  });
  const project = join(root, 'apps/web');
  const verdict = async () => (await server.call('qa-report', { project })).checks.Tests;
  await run(project);
  expect(await verdict()).toBe('pass');
  write(root, { 'packages/core/index.js': 'export {};' });
  expect(await verdict()).toBe('unverified');
});

test("Vitest's unhandled error fails its file", async () => {
  const source =
    "import { test } from 'vitest';\ntest('saves', async () => { Promise.reject(new Error('disk is gone')); await new Promise((r) => setTimeout(r, 50)); });";
  const result = await run(scripted({ test: 'vitest' }, { 'a.test.mjs': source }));
  expect(result.findings).toMatchObject([
    { rule: 'run-broken', file: 'a.test.mjs', message: expect.stringContaining('disk is gone') },
  ]);
});

test.each([
  ['copied from an earlier run', 'cp old.xml r.xml'],
  ['touched', 'touch r.xml'],
])('a report that is %s is no result', async (_, line) => {
  const project = makeProject({
    'old.xml': '<testsuite timestamp="2020-01-01T00:00:00"><testcase name="a"/></testsuite>',
    'r.xml': '<testsuite><testcase name="a"/></testsuite>',
    'proofloop.config.json': { test: { command: line, reports: ['r.xml'] } },
  });
  expect(await run(project)).toMatchObject({ verdict: 'fail', counts: { passed: 0 } });
});

test('a scrap of TAP that a Vitest test prints is no second report', async () => {
  const project = makeNodeProject({
    'package.json': { scripts: { test: 'vitest run' } },
    'a.test.js':
      "import { test, expect } from 'vitest';\ntest('adds', () => { console.log('TAP version 13\\nok 1 - stray'); expect(1 + 1).toBe(2); });",
  });
  expect(await server.call('run-ui-tests', { project })).toMatchObject({ verdict: 'pass', counts: { passed: 1 } });
});

test('a script behind a wrapper runs once, and subtests that it prints are counted', async () => {
  const project = makeNodeProject({
    'package.json': { scripts: { test: 'env -- npm run test-api', 'test-api': 'node api.mjs' } },
    'api.mjs': `import test from 'node:test';
      for (const name of ['parse', 'print']) await test(name, async (t) => { await t.test('works', () => {}); await t.test('is quick', () => {}); });`,
  });
  expect(await server.call('run-ui-tests', { project })).toMatchObject({ verdict: 'pass', counts: { passed: 4 } });
  write(project, {
    'api.mjs': "import test from 'node:test'; test('parse', (t) => t.test('works', () => { throw new Error('no'); }));",
  });
  expect(await server.call('run-ui-tests', { project })).toMatchObject({
    verdict: 'fail',
    counts: { passed: 0, failed: 1 },
  });
});
