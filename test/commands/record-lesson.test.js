import { expect, test } from 'vitest';
import { callsIn, standIns } from '../stand-ins.js';
import { makeProject, read, rulesOf, useServer } from '../support.js';

const server = useServer();
const LESSON = {
  failure: 'P0-2#3 passed with search broken',
  whys: ['a', 'b', 'c', 'd', 'e'],
  gap: 'nothing forbids either-outcome checks',
  fix: 'A search test must assert a result title.',
};
const record = (project, args) => server.call('record-lesson', { project, ...LESSON, ...args });
const refusal = (project, args) => server.refusal('record-lesson', { project, ...LESSON, ...args });
const AGENTS = '# Agents\r\n\r\n## Testing\r\n\r\n* Verify it works.\r\n\r\n## Style\r\n\r\nUse tabs.\r\n';

test('a rule creates AGENTS.md, and the next report lists it', async () => {
  const project = makeProject();
  await record(project);
  expect(read(project, 'AGENTS.md')).toBe(`# Agent instructions\n\n## Rules\n\n- ${LESSON.fix}\n`);
  expect((await server.call('qa-report', { project })).brief).toContain('added a rule');
  expect(read(project, 'journey-refinement-log.md')).toMatch(
    /Why 5: e.*Refinement Run.*Changes Made.*AGENTS\.md: added a rule/s,
  );
});

test('a rule joins its section or sharpens one in place, and nothing else changes', async () => {
  const project = makeProject({ 'AGENTS.md': AGENTS });
  await record(project, { section: 'testing' });
  const sharpened = await record(project, { replaces: 'verify it works', fix: 'You should run `npm test`.' });
  expect(read(project, 'AGENTS.md')).toBe(
    AGENTS.replace('Verify it works.', `You should run \`npm test\`.\r\n* ${LESSON.fix}`),
  );
  expect([sharpened.growth, rulesOf(sharpened)]).toEqual([0, ['optional-wording']]);
});

test('a near-duplicate is refused, pointing to the original', async () => {
  expect(
    await refusal(
      makeProject({ 'AGENTS.md': '## Testing\n\n- Search tests must always assert the titles of results\n' }),
    ),
  ).toContain('AGENTS.md:3 already says this');
});

test('growth of over 20 lines is refused until the next iteration', async () => {
  const project = makeProject({ 'AGENTS.md': AGENTS });
  const long = (word) => ({ section: 'Testing', fix: Array(12).fill(word).join('\n') });
  await record(project, long('alpha'));
  expect(await refusal(project, long('beta'))).toContain('24 lines in one iteration');
  await server.call('qa-report', { project });
  expect((await record(project, long('beta'))).growth).toBe(12);
});

test('a pitfall is appended locally, and published only when config and the call both say so', async () => {
  const pitfall = { target: 'platform', category: 'XCUITest', name: '../Sheet not hittable' };
  const file = '.proofloop/pitfalls/xcuitest-sheet-not-hittable.md';
  expect(await refusal(makeProject(), { ...pitfall, publish: true })).toContain('lessons.gist');
  const project = makeProject({ 'proofloop.config.json': { lessons: { gist: 'abc123' } }, ...standIns({ gh: '' }) });
  await record(project, pitfall);
  const first = read(project, file);
  expect(callsIn(project)).toEqual([]);
  await record(project, { ...pitfall, fix: 'Wait for the sheet.', publish: true });
  expect(read(project, file).startsWith(`${first}\n## `)).toBe(true);
  expect(callsIn(project)).toEqual([['gh', 'gist', 'edit', 'abc123', '--add', `${project}/${file}`]]);
  expect((await server.call('collect-evidence', { project })).pitfalls).toEqual([file]);
});
