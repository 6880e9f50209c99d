import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { commitAll, git, makeProject, read, useServer, write } from '../support.js';

const server = useServer();
const SPEC = '### P0-1: Printing\n\n1. A receipt is printed\n2. A label is printed\n';
const attest = (project, criterion) =>
  server.call('record-verdict', { project, criterion, verdict: 'pass', observed: 'it came out of the printer' });
const attestedIn = async (project) =>
  (await server.call('qa-report', { project })).attested.map(({ subject }) => subject);

test('what two branches recorded merges with no conflict, and both count', async () => {
  const project = makeProject({ 'spec.md': SPEC, 'journey-refinement-log.md': '# Log\n' });
  commitAll(project);
  git(project, 'branch', 'other');
  for (const [criterion, next] of [
    ['P0-1#1', 'other'],
    ['P0-1#2', '-'],
  ]) {
    await attest(project, criterion);
    await server.call('qa-report', { project });
    commitAll(project);
    git(project, 'checkout', '-q', next);
  }
  git(project, 'merge', '-q', '--no-edit', 'other');
  expect(await attestedIn(project)).toEqual(['P0-1#1', 'P0-1#2']);
});

test('a store of format 1 opens whole, and is migrated when it is written', async () => {
  const project = makeProject({ 'spec.md': SPEC });
  await attest(project, 'P0-1#1');
  const verdict = JSON.parse(read(project, '.proofloop/verdicts.jsonl'));
  const score = { done: 0, total: 2 };
  const iteration = {
    at: '2026-01-02T03:04:05.000Z',
    fingerprint: 'f',
    gaps: ['P0-1#1', 'P0-1#2'],
    scores: { features: score, criteria: score },
    decision: 'continue',
  };
  const old = write(makeProject({ 'spec.md': SPEC, 'journey-refinement-log.md': '# Log\n' }), {
    '.proofloop/format.json': { version: 1 },
    '.proofloop/verdicts.json': [verdict],
    '.proofloop/loops.json': [{ scope: 'all', iterations: [iteration] }],
    '.proofloop/pending.json': { corrections: ['001-print was downgraded'] },
  });
  expect(await server.call('qa-report', { project: old })).toMatchObject({
    iteration: 2,
    attested: [{ subject: 'P0-1#1' }],
  });
  expect(read(old, 'journey-refinement-log.md')).toContain('001-print was downgraded');
  await attest(old, 'P0-1#2');
  expect(await attestedIn(old)).toEqual(['P0-1#1', 'P0-1#2']);
  expect(['verdicts', 'loops', 'pending'].filter((name) => existsSync(join(old, `.proofloop/${name}.json`)))).toEqual(
    [],
  );
  expect(JSON.parse(read(old, '.proofloop/format.json')).version).toBe(2);
});
