import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { EMPTY, FOLDER, journeyProject, playwrightTest, step } from '../journey-fixture.js';
import { commitAll, read, rulesOf, useServer, write } from '../support.js';

const server = useServer();
const audit = (project) => server.call('audit-journey', { project });
const review = (round) => `${FOLDER}/review_round${round}_2026-01-02_0${round - 1}0000.md`;
const steps = (text) => ({
  [`${FOLDER}/journey.md`]: `# Journey 1: First note\n\n${text}\n\n## Spec Coverage\n- P0-2 — criteria 1`,
});

test('a sound journey passes', async () => {
  expect(await audit(journeyProject(steps('1. Search for a word')))).toMatchObject({
    verdict: 'pass',
    findings: [],
    journeys: [{ steps: 1, tested: 1, pictured: 1, reachesOutcome: true, reviewRounds: 3 }],
  });
});

test.each([
  [['step-untested'], steps('## Steps\n1. Export as PDF\n2. Search for a word')],
  [
    ['phase-skipped', 'outcome-not-reached'],
    steps('## Phase 1: Find\n1. Search for a word\n## Phase 2: Share\n1. Export as PDF\n2. Mail it'),
  ],
  [['step-no-screenshot'], { [`${FOLDER}/search.spec.js`]: playwrightTest(step('P0-2#1')) }],
  [['step-contradicted', 'outcome-not-reached'], { [`${FOLDER}/screenshots/T00m01s_found.png`]: EMPTY }],
  [
    ['outcome-not-reached'],
    {
      [`${FOLDER}/search.spec.js`]: playwrightTest(
        step('P0-2#1', 'found', "await expect(page.getByRole('dialog')).toBeVisible();"),
      ),
    },
  ],
  [['review-empty'], { [review(2)]: '# Round 2\n' }],
  [['review-vague'], { [review(2)]: 'Everything looks good. No issues found.' }],
  [['review-copied'], { [review(2)]: '# Round 2\n\nThe `searchbox` locator matched two fields; narrowed it by role.' }],
  [['review-undated'], { [`${FOLDER}/ui_review_round3.md`]: 'The Save button was clipped by 4 px.' }],
])('finds %j', async (rules, changes) => {
  const result = await audit(journeyProject(changes));
  expect(rulesOf(result)).toEqual(rules);
});

test('missing reviews under "polished" are a reason to downgrade', async () => {
  const project = journeyProject();
  rmSync(join(project, review(3)));
  expect((await audit(project)).findings).toMatchObject([{ rule: 'review-missing', severity: 'error' }]);
  expect((await server.call('downgrade-journey', { project })).downgraded[0].reasons).toEqual([
    'no review for round 3',
  ]);
});

test('git history shows an overwritten review, and rounds that changed nothing visible', async () => {
  const project = journeyProject();
  const last = read(project, review(3));
  rmSync(join(project, review(3)));
  commitAll(project);
  commitAll(write(project, { [review(3)]: last, [review(1)]: 'The toolbar icon was 3 px off.\n' }));
  expect(rulesOf(await audit(project))).toEqual(['review-overwritten', 'no-visible-change']);
});
