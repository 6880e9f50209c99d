import { expect, test } from 'vitest';
import { SOURCE_RULES } from '../../dist/src/app-audit/rules/index.js';
import { journeyProject } from '../journey-fixture.js';
import { checkoutPath, makeProject, read, rulesOf, useServer } from '../support.js';

const server = useServer();
const audit = (files, args) => server.call('audit-source', { project: makeProject(files), ...args });
const ts = (code) => ({ 'src/app.ts': code });
const swift = (code) => ({ 'App/Notes.swift': `import SwiftUI\n${code}` });
const body = (code) => ({ ...swift(`struct V: View { var body: some View {\n${code}\n} }`), 'AppUITests/A.swift': '' });
const bound = (content, members = '', file = 'TaskListView') => ({
  [`App/${file}.swift`]: `import FOSMVVM\nimport SwiftUI\nstruct TaskListView: ViewModelView {\nlet viewModel: TaskListViewModel\n${members}\nvar body: some View {\n${content}\n}\n}`,
});
const OPS = 'let operations: any Ops\n';
const model = (members, yaml) => ({
  'App/Board.swift': `import FOSMVVM\n@ViewModel struct BoardViewModel {\n${members}\n}`,
  ...(yaml && { 'App/Resources/Board.yml': yaml }),
});
const uiTest = (name) => ({
  ...body('Button("a") {}.accessibilityIdentifier("saveButton")\nText("a").accessibilityIdentifier("row-\\(id)")'),
  'AppUITests/A.swift': `import XCTest\nlet b = app.buttons["${name}"]`,
});
const unit = (value, state = 'translated') => ({ stringUnit: { state, value } });
const catalog = (de, more) => ({
  'App/Localizable.xcstrings': {
    sourceLanguage: 'en',
    strings: {
      '%@ has %lld notes': { localizations: de && { de }, ...more },
      Done: { localizations: { de: unit('Fertig') } },
    },
  },
});
const i18next = (de) => ({
  'public/locales/en/app.json': { cart: { items_one: 'One for {{name}}', items_other: '{{count}} for {{name}}' } },
  'public/locales/de/app.json': de,
});
const SUBS =
  '@LocalizedSubs(substitutions: \\.subs) var greeting\nvar subs: [String: any Localizable] { ["name": name] }';
const greeting = (en, es) =>
  model(SUBS, `en:\n  BoardViewModel:\n    greeting: "${en}"\nes:\n  BoardViewModel:\n    greeting: "${es}"`);

const CASES = {
  'empty-function': [
    [
      ts('export async function searchNotes(query: string) { return []; }'),
      ts('export const canPay = () => {\n// TODO\nreturn true; };'),
      swift('func transcript() -> String { "" }'),
      swift('class S { func load() -> Note? { return nil } }'),
    ],
    [
      ts(
        'export const noop = () => {}; export const defaults = () => ({}); export function isBeta() { return false; }',
      ),
      swift(
        'protocol P {}\nextension P { func items() -> [Int] { [] } }\nstruct StubStore { func load() -> [Int] { [] } }',
      ),
    ],
  ],
  'not-implemented': [
    [
      ts("export function pay() { throw new Error('Not implemented'); }"),
      swift('func export() { fatalError("not yet implemented") }'),
    ],
    [
      ts("class BaseStore { load() { throw new Error('Not implemented'); } }"),
      swift('class V { required init?(coder: NSCoder) { fatalError("init(coder:) has not been implemented") } }'),
    ],
  ],
  'fake-service': [
    [
      ts('export const api = new MockApi();'),
      ts('async function pay() {\n// Simulate the payment API\nawait wait(9); }'),
      swift('let service = SimulatedTranscriber()'),
    ],
    [
      swift('#if DEBUG\nlet service = SimulatedTranscriber()\n#endif\n#Preview { V(store: MockStore()) }'),
      { ...ts('export {};'), 'src/a.test.ts': 'new MockApi();' },
    ],
  ],
  'test-bypass': [
    [
      ts("if (process.env.NODE_ENV === 'test') skip();"),
      swift('func go() { if ProcessInfo.processInfo.arguments.contains("-uitesting") { skip() } }'),
    ],
    [
      ts("if (process.env.NODE_ENV === 'production') go();"),
      swift('func go() {\n#if DEBUG\nif CommandLine.arguments.contains("-uitesting") { skip() }\n#endif\n}'),
    ],
  ],
  'missing-identifier': [
    [body('VStack { Button("Save") {}.padding() }.accessibilityIdentifier("stack")')],
    [
      body(
        'Button("Save") {}\n.padding()\n#if os(iOS)\n.accessibilityIdentifier("save")\n#endif\n.alert("a", isPresented: $b) { Button("OK") {} }',
      ),
    ],
  ],
  'undeclared-identifier': [[uiTest('safeButton')], [uiTest('saveButton'), uiTest('row-12'), uiTest('Sign In')]],
  'computed-in-view': [
    [bound('Text("\\(viewModel.first) \\(viewModel.last)")')],
    [bound('Text(viewModel.fullName)'), body('Text("\\(viewModel.first) x")')],
  ],
  'derived-state': [
    [bound('if !viewModel.items.isEmpty { Text(viewModel.a) }')],
    [bound('if viewModel.hasItems { Text(viewModel.a) }')],
  ],
  'hardcoded-text': [[bound('Text("Submit")')], [bound('Image(systemName: "star")'), body('Text("Submit")')]],
  'forced-localized-string': [[bound('Text(try! viewModel.title.localizedString)')], [bound('Text(viewModel.title)')]],
  'missing-repaint': [
    [bound('EmptyView()', 'func submit() { operations.submit() }')],
    [bound('EmptyView()', 'func submit() { operations.submit()\ntoggleRepaint() }')],
  ],
  'missing-error-binding': [
    [bound('Button(action: submit) { Text(viewModel.a) }', 'func submit() async throws { try await go() }')],
    [
      bound(
        'Button(error: $error, action: submit) { Text(viewModel.a) }',
        'func submit() async throws { try await go() }',
      ),
      bound('Button(action: cancel) { Text(viewModel.a) }', 'func cancel() { close() }'),
    ],
  ],
  'operations-in-body': [
    [bound('let operations = viewModel.operations')],
    [bound('EmptyView()', 'init(viewModel: TaskListViewModel) { self.operations = viewModel.operations }')],
  ],
  'test-data-transporter': [
    [
      bound('EmptyView()', OPS),
      bound('EmptyView().testDataTransporter(viewModelOps: operations, repaintToggle: $r)', OPS),
    ],
    [
      bound('EmptyView()\n#if DEBUG\n.testDataTransporter(viewModelOps: operations, repaintToggle: $r)\n#endif', OPS),
      bound('EmptyView()'),
    ],
  ],
  'mismatched-filename': [[bound('EmptyView()', '', 'TasksView')], [bound('EmptyView()')]],
  'generic-view-model-id': [
    [model('var vmId: ViewModelId = .init()')],
    [model('var vmId: ViewModelId = .init(type: Self.self)')],
  ],
  'untested-view-model': [
    [model('')],
    [
      {
        ...model('let cards: [CardViewModel]\n}\n@ViewModel struct CardViewModel {'),
        'Tests/BoardTests.swift': 'import Testing\nlet a = BoardViewModel.self',
      },
    ],
  ],
  'missing-translation': [
    [
      greeting('Hi %{name}', 'TODO(translate) greeting'),
      model(
        'let cards: [CardViewModel]\n}\n@ViewModel struct CardViewModel {\n@LocalizedString var title',
        'en:\n  Other:\n    a: b',
      ),
      catalog(),
      catalog(unit('x', 'new')),
      i18next({}),
    ],
    [
      model(
        '@LocalizedString(parentKeys: "form", "name") var title',
        'en:\n  BoardViewModel: { form: { name: { title: Name } } }\nen-GB:\n  Other: { a: b }',
      ),
      catalog(undefined, { shouldTranslate: false }),
      i18next({ cart: { items_other: '{{count}} für {{name}}' } }),
    ],
  ],
  'substitution-mismatch': [
    [
      greeting('Hi %{name}', 'Hola %{nombre}'),
      greeting('Hi %{user}', 'Hola %{user}'),
      catalog(unit('%@ hat Notizen')),
      i18next({ cart: { items_other: '{{count}} für {{wer}}' } }),
    ],
    [
      greeting('Hi %{name}', '%{name}, hola'),
      catalog({ variations: { plural: { one: unit('%@ hat eine'), other: unit('%2$lld Notizen hat %1$@') } } }),
    ],
  ],
};

test.each(SOURCE_RULES.map(({ name }) => name))(
  '%s finds its faults, allows the rest, and is in the manual',
  async (rule) => {
    const [invalid, valid] = CASES[rule];
    for (const files of invalid) expect(rulesOf(await audit(files)), JSON.stringify(files)).toContain(rule);
    for (const files of valid)
      expect(
        rulesOf(await audit(files)).filter((name) => name === rule || name === 'partial-parse'),
        JSON.stringify(files),
      ).toEqual([]);
    expect(read(checkoutPath(''), 'docs/source-rules.md')).toContain(`\`${rule}\``);
  },
);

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
