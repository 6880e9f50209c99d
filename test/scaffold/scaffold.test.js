import { parse, registerDynamicLanguage } from '@ast-grep/napi';
import swift from '@ast-grep/lang-swift';
import { describe, expect, test } from 'vitest';
import {
  checkoutPath,
  copyExample,
  makeProject,
  read,
  rulesOf,
  scratch,
  snapshotOf,
  statusesOf,
  useServer,
  write,
} from '../support.js';

registerDynamicLanguage({ swift });
const example = await copyExample(scratch);
const server = useServer({ env: example.env });
const scaffold = (project, kind, args) => server.call('scaffold', { project, kind, ...args });
const errorsIn = (text) =>
  parse('swift', text)
    .root()
    .findAll({ rule: { kind: 'ERROR' } })
    .map((node) => node.text());

test('a scaffolded journey in the example is red at first, and covered once it is filled in', async () => {
  const { project } = example;
  const status = async () => statusesOf(await server.call('coverage-table', { project, journey: 4 }));
  const before = snapshotOf(project);
  await scaffold(project, 'journey', { dryRun: true });
  expect(snapshotOf(project)).toEqual(before);

  const { files } = await scaffold(project, 'journey');
  expect(read(project, files[0].path)).toContain(
    '- P0-3: Organize — criteria 3 (this journey); criteria 1, 2 → journey 003-organize',
  );
  expect(read(project, 'journey-state.md')).toMatch(/\| 004-organize \| in-progress \|/);
  expect((await server.call('run-ui-tests', { project })).counts.failed).toBe(1);
  expect(await status()).toEqual({ 'P0-3#3': 'MISSING TEST' });

  const step =
    "await page.getByText('Delete').first().click(); await page.getByText('Undo').click(); await expect(page.getByRole('listitem')).toHaveCount(3);";
  write(project, { [files[1].path]: read(project, files[1].path).replace(/expect\(false.*/, step) });
  await server.call('run-ui-tests', { project });
  expect(await status()).toEqual({ 'P0-3#3': 'COVERED run' });
  expect((await server.call('audit-tests', { project })).findings).toEqual([]);
});

test("the example's screenshot helper is the template", () => {
  expect(read(checkoutPath(''), 'examples/notes-app/journeys/support/screenshots.js')).toBe(
    read(checkoutPath(''), 'templates/playwright/screenshots.js'),
  );
});

test("a journey takes the longest uncovered run, goes in Playwright's testDir, and keeps odd text as text", async () => {
  const spec = `### P0-1: A\n1. One\n2. Two\n### P0-2: It's "3 criteria 9"\n1. Shows \\\`$\{x}\\\` and 'quotes' \\\\\n2. Four\n`;
  const project = makeProject({
    'spec.md': spec,
    'playwright.config.ts': "export default { testDir: './e2e' }",
    'journeys/007-a/journey.md': '## Spec Coverage\n- P0-1 — criteria 2',
  });
  const { files } = await scaffold(project, 'journey', { name: 'Café / ../x' });
  expect(files.map(({ path }) => path)).toEqual([
    'journeys/008-café-x/journey.md',
    'e2e/008-café-x.spec.ts',
    'journeys/support/screenshots.js',
    'journey-state.md',
  ]);
  const table = await server.call('coverage-table', { project, journey: 8 });
  expect([statusesOf(table), rulesOf(table)]).toEqual([
    { 'P0-2#1': 'MISSING TEST', 'P0-2#2': 'MISSING TEST' },
    ['missing-test', 'missing-test'],
  ]);
  expect(table.summary).toContain('not written yet');
});

const viewModel = (type, [text, action, input]) => `import FOSMVVM
@ViewModel public struct ${type}ViewModel {
  @LocalizedString public var \`${text}\`
  @LocalizedSubs(substitutions: \\.subs) public var greeting
  @LocalizedStrings public var tips
  @LocalizedString public var ${action}ButtonLabel
  @LocalizedString public var submitButtonLabel
  @LocalizedString public var ${input}Placeholder
  public let owner: String
  public let cards: [CardViewModel]
  public let banner: CardViewModel?
  public var vmId: ViewModelId = .init(type: Self.self)
  var subs: [String: any Localizable] { ["name": owner] }
}
@ViewModel public struct CardViewModel { @LocalizedString public var caption }`;

const swiftView = (id) => `import SwiftUI
@main struct NotesView: View { var body: some View {
  List {
    Button("a") {}.accessibilityIdentifier("${id}")
    NavigationLink("b", destination: DetailView()).accessibilityIdentifier("open-detail")
    ForEach(notes) { note in HStack { Text(note.title).accessibilityIdentifier("title") }.accessibilityIdentifier("note-\\(note.id)") }
    Text("c").accessibilityIdentifier("cell-\\(row)-\\(column)")
  }.accessibilityIdentifier("list")
} }`;

describe.each([
  ['plain', 'Board', ['title', 'cancel', 'email'], 'saveButton'],
  ['keyword', 'Protocol', ['default', 'continue', 'class'], 'default'],
  ['non-ASCII', 'Café', ['größe', 'löschen', '名前'], '9 保存 \\"é\\" \\\\'],
])('Swift scaffolds with %s names', (_, type, members, id) => {
  const appleProject = () =>
    makeProject({
      'spec.md': `### P0-1: ${type} "x"\n1. Shows ${id} \\\\(y)\n2. Saves`,
      'Notes.xcodeproj/project.pbxproj': 'PRODUCT_BUNDLE_IDENTIFIER = com.example.notes;',
      [`Sources/Models/${type}ViewModel.swift`]: viewModel(type, members),
      'Sources/NotesApp/NotesView.swift': swiftView(id),
    });

  test.each(['display', 'interactive', 'form', 'container'])(
    'parse with no error node, and draw no finding, in the %s style',
    async (style) => {
      const project = appleProject();
      const created = [];
      const run = async (kind, args) =>
        created.push(
          ...(await scaffold(project, kind, args)).files
            .filter(({ action }) => action === 'created')
            .map(({ path }) => path),
        );
      for (const kind of ['journey', 'xcuitest-helpers', 'ui-test-base']) await run(kind);
      await run('page-object', { from: 'NotesView' });
      await run('operations', { from: `${type}ViewModel`, style: 'form' });
      for (const kind of ['view', 'ui-tests', 'viewmodel-tests']) await run(kind, { from: `${type}ViewModel`, style });
      const sources = created.filter((path) => path.endsWith('.swift'));
      expect(sources).toHaveLength(13);
      for (const path of sources) expect(errorsIn(read(project, path)), path).toEqual([]);
      for (const tool of ['audit-tests', 'audit-source'])
        expect((await server.call(tool, { project, paths: sources })).findings).toEqual([]);
      expect(Object.values(statusesOf(await server.call('coverage-table', { project })))).toEqual([
        'MISSING TEST',
        'MISSING TEST',
      ]);
    },
  );

  test('translations cover children and substitutions, and count as missing until translated', async () => {
    const project = appleProject();
    const [{ path }] = (await scaffold(project, 'translations', { from: `${type}ViewModel`, locales: ['en', 'no'] }))
      .files;
    const translationRules = async () =>
      rulesOf(await server.call('audit-source', { project })).filter((rule) => /translation|substitution/.test(rule));
    expect(read(project, path)).toMatch(/greeting %\{name\}[^]*CardViewModel/);
    expect(await translationRules()).toEqual(['missing-translation', 'missing-translation']);
    write(project, { [path]: read(project, path).replaceAll('TODO(translate) ', '') });
    expect(await translationRules()).toEqual([]);
  });
});

test('a test that uses the helpers and a page object draws no finding', async () => {
  const project = makeProject({ 'App/NotesView.swift': swiftView('save'), 'AppUITests/Keep.swift': '' });
  for (const kind of ['screenshot-helper', 'xcuitest-helpers', 'page-object'])
    await scaffold(project, kind, { from: 'NotesView' });
  expect(read(project, 'AppUITests/Pages/NotesPage.swift')).toMatch(
    /case note\(String\)[^]*case \.save: return \.list[^]*ComponentCollection<NotesNoteComponent>[^]*func openOpenDetail/,
  );
  write(project, {
    'AppUITests/UseTests.swift': `import XCTest
      final class UseTests: JourneyTestCase { func testAll() {
        answerInterruption("Camera", with: "Allow")
        app.launch(withoutPrompts: ["tracking"])
        let page = NotesPage(app: app).waitUntilLoaded()
        app.answerAlert(with: "OK")
        page.list.pullToRefresh()
        page.list.scrollUntilVisible(page.save, waitingForMore: 2)
        page.save.chooseFromMenu(app.buttons["rename"])
        app.textFields["name"].typeAndWait("Lisbon")
        waitWithProgress(for: page.openDetail, named: "export", seconds: 30)
        XCTAssertEqual(page.noteItems.item("1").title.label, "Lisbon")
        snap("done")
      } }`,
  });
  expect(await server.call('audit-tests', { project })).toMatchObject({ verdict: 'pass', findings: [] });
});

test('nothing is overwritten, and nothing is written outside the project', async () => {
  const project = makeProject({ 'package.json': {}, 'journeys/support/screenshots.js': 'mine' });
  expect(rulesOf(await scaffold(project, 'screenshot-helper'))).toEqual(['exists']);
  expect(read(project, 'journeys/support/screenshots.js')).toBe('mine');
  expect(await server.refusal('scaffold', { project, kind: 'screenshot-helper', folder: '../out' })).toContain(
    'outside the project',
  );
});

describe('FOSMVVM code that must compile', () => {
  const PROTOCOL = `protocol BoardViewModelOperations: ViewModelOperations {
    func save(title: String, output storage: BoardStorage)
  }`;
  async function written(kind, source = '') {
    const project = makeProject({
      'Sources/App/BoardViewModel.swift': `@ViewModel struct BoardViewModel {
        @LocalizedString var saveButtonLabel
        @LocalizedString var titlePlaceholder
      }\n${source}`,
    });
    const { files } = await scaffold(project, kind, { from: 'BoardViewModel' });
    const text = files.map(({ path }) => read(project, path)).join('');
    expect(errorsIn(text)).toEqual([]);
    return text;
  }

  test.each(['view', 'operations'])('the %s of an internal ViewModel is internal', async (kind) => {
    expect(await written(kind)).not.toContain('public');
  });

  test("output storage is the view's own, and the Codable stub does not keep it", async () => {
    expect(await written('view', PROTOCOL)).toMatch(
      /@Environment\(BoardStorage\.self\) private var storage[^]*output: storage\)/,
    );
    expect((await written('operations', PROTOCOL)).match(/var saveCalledWith\w+/g)).toEqual([
      'var saveCalledWithTitle',
    ]);
  });

  test('a protocol or stub that exists is not declared again', async () => {
    expect(await written('operations', PROTOCOL)).toMatch(/^(?![^]*protocol )[^]*class BoardStubOps/);
    expect(await written('operations', `${PROTOCOL}\nfinal class BoardStubOps {}`)).toBe('');
  });

  test("a toast's words are read from its value where it has no label", async () => {
    const project = makeProject({ 'Sources/App/NotesView.swift': swiftView('save') });
    const { files } = await scaffold(project, 'page-object', { from: 'NotesView' });
    expect(read(project, files.at(-1).path)).toContain('toast.label.isEmpty ? toast.value as? String : toast.label');
  });
});
