import { expect, test } from 'vitest';
import { EMPTY, FOLDER, journeyProject, STATE } from '../journey-fixture.js';
import { read, snapshotOf, useServer } from '../support.js';

const server = useServer();
const downgrade = (project, args) => server.call('downgrade-journey', { project, ...args });
const lying = (more) => journeyProject({ [`${FOLDER}/screenshots/T00m01s_found.png`]: EMPTY, ...more });

test('changes one cell, logs the criteria, and is safe to repeat', async () => {
  const project = lying({ 'journey-refinement-log.md': 'Earlier notes' });
  expect((await downgrade(project)).downgraded).toMatchObject([{ journey: '001-search', criteria: ['P0-2#1'] }]);
  expect(read(project, 'journey-state.md')).toBe(STATE.replace('polished', 'needs-extension'));
  expect(read(project, 'journey-refinement-log.md')).toMatch(
    /^Earlier notes\n\n### Status Corrections\n\n- Journey `001-search`: downgraded `polished` → `needs-extension`\n {2}Reason: criteria \[P0-2 #1\].*\n.*No Results/,
  );
  const after = snapshotOf(project);
  expect((await downgrade(project, { journey: 'all' })).downgraded).toEqual([]);
  expect(snapshotOf(project)).toEqual(after);
});

test.each([
  ['no gap and no reason', () => journeyProject(), {}],
  ['a dry run', lying, { dryRun: true }],
  [
    'a status below polished',
    () => lying({ 'journey-state.md': STATE.replace('polished', 'in-progress') }),
    { reason: 'x' },
  ],
])('changes nothing with %s', async (_, make, args) => {
  const project = make();
  const before = snapshotOf(project);
  await downgrade(project, args);
  expect(snapshotOf(project)).toEqual(before);
});

test("takes the caller's reason as text", async () => {
  const project = journeyProject();
  await downgrade(project, { reason: 'Looks <b>wrong</b>\n## Injected' });
  expect(read(project, 'journey-refinement-log.md')).toContain('  Reason: Looks \\<b\\>wrong\\</b\\> ## Injected\n');
});

test('an unknown journey is refused with the known ones', async () => {
  expect(await server.refusal('downgrade-journey', { project: journeyProject(), journey: '../x' })).toContain(
    'The journeys are 001-search',
  );
});
