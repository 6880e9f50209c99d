import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { makeProject, rulesOf, useServer } from '../support.js';

const server = useServer();
const table = (files, spec) => server.call('coverage-table', { project: makeProject(files), spec });
const idsIn = async (files, spec) => (await table(files, spec)).rows.map(({ id }) => id);

const SPEC_KIT = `### User Story 1 - Search (Priority: P1)

**Acceptance Scenarios**:

1. **Given** notes, **When** I search, **Then** matches show
2. **Given** none, **When** I search, **Then** a hint shows

### Functional Requirements

- **FR-001**: System MUST index notes
`;
const KIRO = `### Requirement 1

**User Story:** As a writer, I want search

#### Acceptance Criteria

1. WHEN I type THEN the system SHALL filter
`;
const OPEN_SPEC = `### Requirement: Search

The app SHALL search.

#### Scenario: Some match

- **WHEN** I type
- **THEN** matches show
`;
const GHERKIN = `Feature: Search
  Scenario: Some match
    Given a note
      """
      Scenario: A decoy
      """
  Scenario Outline: Any case
    When I type <word>
    Examples:
      | word |
      | a    |
      | A    |
`;
const PRD = '## Acceptance Criteria\n\n- [ ] AC-1: Matches show\n- [x] AC-2: A hint shows\n';

test.each([
  ['Spec Kit', { 'spec.md': SPEC_KIT }, undefined, ['US1#1', 'US1#2']],
  ['Kiro', { 'spec.md': KIRO }, undefined, ['R1#1']],
  ['OpenSpec', { 'spec.md': OPEN_SPEC }, undefined, ['search#some-match']],
  ['a PRD', { 'prd.md': PRD }, 'prd.md', ['AC-1', 'AC-2']],
  ['Gherkin', { 'a.feature': GHERKIN }, 'a.feature', ['search#some-match', 'search#any-case']],
  [
    'a folder',
    { 'specs/find/spec.md': KIRO, 'specs/find/tasks.md': PRD, 'specs/tag/spec.md': KIRO },
    undefined,
    ['find/R1#1', 'tag/R1#1'],
  ],
  [
    'code and comments',
    { 'spec.md': `${PRD}\n\`\`\`\n- [ ] AC-3: No\n\`\`\`\n\n<!--\n- [ ] AC-4: No\n-->\n` },
    undefined,
    ['AC-1', 'AC-2'],
  ],
])('%s', async (_, files, spec, ids) => {
  expect(await idsIn(files, spec)).toEqual(ids);
});

test('requirement-like lines that are not counted are listed', async () => {
  const result = await table({ 'spec.md': SPEC_KIT });
  expect(result.findings[rulesOf(result).indexOf('not-counted')].message).toContain('FR-001');
});

test.each([
  ['a BOM', (text) => `\uFEFF${text}`],
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['UTF-16', (text) => iconv.encode(text, 'utf16')],
  ['UTF-16 with no BOM', (text) => iconv.encode(text, 'utf16be')],
  ['Windows-1252', (text) => iconv.encode(text, 'win1252')],
  ['UTF-8 and one stray byte', (text) => Buffer.concat([Buffer.from(text), iconv.encode('\nNaïve\n', 'win1252')])],
])('a spec saved with %s reads the same', async (_, save) => {
  const { rows } = await table({ 'SPEC.md': save('### P0-1 – Café\n\n1. The menu shows “crème” at 3 €\n') });
  expect(rows).toMatchObject([{ id: 'P0-1#1', text: 'The menu shows “crème” at 3 €' }]);
});

test.each([
  ['gbk', '搜索可以找到笔记', true],
  ['win1251', 'Поиск находит заметки', true],
  ['win1252', '“Été…” – größer, não, ação', false],
])('a spec in %s is doubted only where the text is garbled', async (encoding, text, isDoubted) => {
  const result = await table({ 'spec.md': iconv.encode(`### P0-1: Search\n\n1. ${text}\n`, encoding) });
  expect(rulesOf(result).includes('unknown-encoding')).toBe(isDoubted);
});
