import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { SOURCE_RULES } from '../../dist/src/app-audit/rules/index.js';
import { model, swift, ts, uiTest, unit } from '../app-audit/snippets.js';
import { journeyProject } from '../journey-fixture.js';
import { checkoutPath, makeProject, read, useServer } from '../support.js';

const server = useServer();
const audit = (files, args) => server.call('audit-source', { project: makeProject(files), ...args });

test('every rule has a file of cases under its name', () => {
  const lacking = SOURCE_RULES.filter(({ name }) => !existsSync(checkoutPath(`test/app-audit/rules/${name}.test.js`)));
  expect(lacking).toEqual([]);
});

test('findings can be silenced, go to SARIF, and reach qa-report', async () => {
  const project = journeyProject({
    'app.js': 'export const search = (notes) => notes.filter(Boolean);',
    ...ts(
      "// proofloop-ignore fake-service: the demo mode\nnew MockApi();\nexport function pay() { throw new Error('Not implemented'); }",
    ),
  });
  expect(await server.call('audit-source', { project, sarif: 'a.sarif' })).toMatchObject({
    verdict: 'fail',
    findings: [{ rule: 'not-implemented', line: 3 }],
    silenced: [{ rule: 'fake-service' }],
  });
  expect(JSON.parse(read(project, 'a.sarif')).runs[0].results).toHaveLength(2);
  await server.call('run-ui-tests', { project });
  expect(await server.call('qa-report', { project })).toMatchObject({
    decision: 'continue',
    findings: [{ rule: 'not-implemented', file: 'src/app.ts' }],
  });
});

test('a catalog that cannot be read is never a pass', async () => {
  expect((await audit({ ...ts('export {};'), 'a.xcstrings': '{' })).verdict).toBe('unverified');
});

test.each([
  [
    'a directive among members',
    swift('class S {\n#if os(iOS)\nvar a = 1\n#else\nvar a = 2\n#endif\nnonisolated(unsafe) static var b = 1\n}'),
  ],
  [
    'an endpoint with no query',
    swift('enum Tags: Endpoint { case all\nfunc queryItems() -> [URLQueryItem]? { nil } }'),
  ],
  [
    'identifiers that are no lookups',
    {
      ...uiTest('saveButton'),
      'AppUITests/B.swift': 'import XCTest\n/// app.buttons["someButton"]\nlet l = Locale(identifier: "de_DE")',
    },
  ],
  [
    'a number that only the key passes',
    {
      ...swift(''),
      'L.xcstrings': {
        sourceLanguage: 'en',
        strings: { 'follow %lld': { localizations: { en: unit('followed you'), eu: unit('%#@count@') } } },
      },
    },
  ],
  [
    'a plural that shows another argument',
    {
      ...swift(''),
      'L.xcstrings': {
        sourceLanguage: 'en',
        strings: {
          'fans %lld %@': {
            localizations: {
              en: { ...unit('%#@n@'), substitutions: { n: { variations: { plural: { other: unit('%2$@ fans') } } } } },
              ko: unit('팬 %2$@명'),
            },
          },
        },
      },
    },
  ],
])('%s draws no finding', async (_, files) => {
  expect(await audit(files)).toMatchObject({ verdict: 'pass', findings: [] });
});

test('a .yaml file, which FOSMVVM does not load, translates nothing', async () => {
  const { findings } = await audit({
    ...model('@LocalizedString var title'),
    'App/Resources/Board.yaml': 'en:\n  BoardViewModel:\n    title: Board',
  });
  expect(findings.map(({ rule }) => rule)).toContain('missing-translation');
});

test('a translation file that does not parse is named, and its locale is not passed over', async () => {
  const project = makeProject({
    ...model('@LocalizedString var title', 'en:\n  BoardViewModel:\n    title: Board'),
    'App/Resources/de.yml': 'de:\n\tBoardViewModel:\n\t\ttitle: ""',
    'deploy.yml': 'app:\n\tport: 1',
  });
  const { verdict, findings } = await server.call('audit-source', { project });
  expect([verdict, findings.filter(({ rule }) => rule === 'unreadable-file').map(({ file }) => file)]).toEqual([
    'unverified',
    ['App/Resources/de.yml'],
  ]);
  expect(await server.refusal('scaffold', { project, kind: 'translations', from: 'App/Board.swift' })).toContain(
    'de.yml',
  );
});

test('the scripts of Vue and Svelte components are read, at their own lines', async () => {
  const component =
    '<p>a < b</p>\n<script lang="ts">\nfunction save(): void {\n  throw new Error("Not implemented");\n}\n</script>\n';
  const { findings } = await server.call('audit-source', {
    project: makeProject({ 'src/A.vue': component, 'src/B.svelte': component }),
  });
  expect(findings.map(({ file, line }) => `${file}:${line}`)).toEqual(['src/A.vue:4', 'src/B.svelte:4']);
});

test('a translation finding is on the line of its key', async () => {
  const locale = (text) => `{\n"title": "a",\n"cart": {\n"total": "${text}"\n}\n}`;
  const project = makeProject({ 'locales/en.json': locale('{{sum}} due'), 'locales/de.json': locale('fällig') });
  expect((await server.call('audit-source', { project })).findings).toMatchObject([
    { file: 'locales/de.json', line: 4 },
  ]);
});
