import { expect, test } from 'vitest';
import { FOLDER, journeyProject, playwrightTest, step } from '../journey-fixture.js';
import { makeProject, useServer } from '../support.js';

const server = useServer();

test('words that a criterion shares by chance with the step of another give a candidate, and no link', async () => {
  const project = journeyProject({
    'spec.md':
      '### P0-2: Search\n\n1. Searching for a word finds matching notes\n2. Exporting saves the matching notes as a file\n',
    [`${FOLDER}/journey.md`]: '## Spec Coverage\n\n- P0-2: Search — criteria 1, 2\n',
    [`${FOLDER}/search.spec.js`]: playwrightTest(step('searching for a word finds the matching notes', 'found')),
  });
  const { rows } = await server.call('coverage-table', { project });
  expect(rows).toMatchObject([
    { link: 'inferred' },
    { status: 'MISSING TEST', tests: [], candidates: [{ title: 'search' }] },
  ]);
});

test('a journey scaffolded for one criterion of several draws no error about its own wording', async () => {
  const project = makeProject({ 'spec.md': '### P0-1: Lamp\n\n1. It glows\n2. It dims\n3. It hums\n' });
  await server.call('scaffold', {
    project,
    kind: 'journey',
    name: 'glow',
    criteria: ['P0-1#2'],
    framework: 'playwright',
  });
  const { findings } = await server.call('coverage-table', { project });
  const errors = findings.filter(({ severity }) => severity === 'error');
  expect(errors.map(({ rule }) => rule).sort()).toEqual(['missing-test', 'uncovered', 'uncovered']);
});
