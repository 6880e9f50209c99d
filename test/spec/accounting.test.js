import fc from 'fast-check';
import { expect, test } from 'vitest';
import { criteriaIn } from '../../dist/src/spec/read-spec.js';
import { makeProject, rulesOf, useServer } from '../support.js';

const server = useServer();
const table = (files, args) => server.call('coverage-table', { project: makeProject(files), ...args });
const idsIn = async (files, args) => (await table(files, args)).rows.map(({ id }) => id);

const BODIES = {
  'a list': (text) => `1. ${text}\n2. It is logged`,
  prose: (text) => `${text}.`,
  'no space after the number': (text) => `1.${text}\n2.It is logged`,
  'dotted numbers': (text) => `#### Acceptance Criteria\n1.1 ${text}\n1.2 It is logged`,
  'ideographic commas': (text) => `1、${text}\n2、It is logged`,
  'an indented list': (text) => `    - ${text}\n    - It is logged`,
  'a translated label': (text) => `**Kryteria akceptacji**:\n\n- ${text}`,
  'steps in an unknown language': (text) => `#### Scenariu: ${text}\n\n- **CÂND** apeși\n- **ATUNCI** apare`,
};

test.each(Object.entries(BODIES))('a requirement written with %s gives a row', async (_, body) => {
  const { rows } = await table({
    'spec.md': `### P0-1: Export\n\n${body('The list is saved')}\n\n### P0-2: Search\n\n1. It finds\n`,
  });
  expect(rows[0]).toMatchObject({ id: 'P0-1#1', text: expect.stringMatching(/^The list is saved(?!.*logged)/) });
});

test('in a spec of mixed forms, every requirement gets a row or a finding', () => {
  const heading = fc.constantFrom(
    (n) => `P0-${n}:`,
    (n) => `Requirement ${n}:`,
    (n) => `Requisito ${n}:`,
    (n) => `Krav ${n}:`,
    (n) => `FR-${n}`,
    () => 'Requirement:',
  );
  const body = fc.constantFrom(
    ...Object.values(BODIES),
    () => '```\nsample\n```',
    () => 'As a user, I want it',
  );
  const property = fc.asyncProperty(
    fc.array(fc.tuple(heading, body), { minLength: 1, maxLength: 5 }),
    async (parts) => {
      const sections = parts.map(
        ([head, write], index) => `### ${head(index + 1)} Topic${index}x\n\n${write(`The Topic${index}x works`)}\n`,
      );
      const { criteria, unread } = await criteriaIn(`# App\n\n## Requirements\n\n${sections.join('\n')}`, 'spec.md');
      const told = JSON.stringify([criteria, unread]);
      // A file with no criterion at all has a finding of its own.
      expect(
        parts.map((_, index) => index).filter((index) => criteria.length > 0 && !told.includes(`Topic${index}x`)),
      ).toEqual([]);
    },
  );
  return fc.assert(property, { seed: 2026, numRuns: 400 });
});

test.each([
  ['a heading', { 'spec.md': '### P0-1: A\n\n1. It works\n\n### P0-2: Later\n' }, '#P0-2'],
  ['a file', { 'specs/a/spec.md': '### P0-1: A\n\n1. It works\n', 'specs/b/spec.md': 'Some day.' }, 'specs/b/'],
])('%s that gave no criterion is an error until the config excludes it', async (_, files, exclusion) => {
  expect(rulesOf(await table(files), 'error')).toContain('unread-requirement');
  expect(rulesOf(await table({ ...files, 'proofloop.config.json': { specExclude: [exclusion] } }))).not.toContain(
    'unread-requirement',
  );
});

test('a spec in prose has a row for each section', async () => {
  const { rows } = await table({
    'spec.md':
      '# List\n\n## Overview\n\nA small list app.\n\n## Adding\n\nReturn adds the item.\n\n## Row\n\nIt responds:\n\n1. Ticking strikes it\n',
  });
  expect(rows.map(({ text }) => text)).toEqual(['Return adds the item.', 'Ticking strikes it']);
});

test('an id stays when a feature is added, and its earlier form is still accepted', async () => {
  const story = (text) => `### US-001: Story\n\n- [ ] ${text}\n`;
  const billing = { 'specs/billing/spec.md': story('Paying settles it') };
  expect(await idsIn(billing, { criteria: ['US-001#1'] })).toEqual(['billing/US-001#1']);
  expect(await idsIn({ ...billing, 'specs/alerts/spec.md': story('Muting stops it') })).toEqual([
    'alerts/US-001#1',
    'billing/US-001#1',
  ]);
});

test('scenarios whose long names begin alike keep their ids in any order', async () => {
  const scenario = (goods) =>
    `#### Scenario: Work out the postage for a basket with only ${goods}\n- **WHEN** it has ${goods}\n`;
  const spec = (...goods) => ({ 'spec.md': `### Requirement: Postage\n\n${goods.map(scenario).join('\n')}` });
  const ids = await idsIn(spec('books', 'tools'));
  expect(await idsIn(spec('tools', 'books'))).toEqual(ids.toReversed());
  expect(
    await idsIn(spec('books', 'tools'), { criteria: ['postage#work-out-the-postage-for-a-basket-with-o-2'] }),
  ).toEqual([ids[1]]);
});

test.each([
  [
    'BMAD stories',
    { 'docs/stories/1.2.story.md': '# Story 1.2: Lend\n\n## Acceptance Criteria\n\n1. A book is lent\n' },
  ],
  [
    'Gherkin features',
    { 'e2e/features/lend.feature': 'Feature: Lend\n  Scenario: A book is lent\n    When I lend it\n' },
  ],
])('%s are found without being named', async (_, files) => {
  expect((await table(files)).rows).toMatchObject([{ text: expect.stringContaining('A book is lent') }]);
});

test('a section of unmarked statements is named, and background is not', async () => {
  const list = '- Pages load within two seconds\n- Maps open without a flicker\n';
  const spec = `# Trips\n\n## Overview\n\n${list}\n## Acceptance criteria\n\n- A trip can be saved\n\n## Performance\n\n${list}`;
  const { findings } = await server.call('collect-evidence', { project: makeProject({ 'spec.md': spec }) });
  expect(findings.filter(({ rule }) => rule === 'not-counted')).toMatchObject([
    { message: expect.stringMatching(/^1 section.*\(Performance\)/) },
  ]);
});
