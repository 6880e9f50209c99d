import { expect, test } from 'vitest';
import { checkoutPath, makeProject, read, rulesOf, useServer } from '../support.js';

export const ts = (code) => ({ 'src/app.ts': code });
export const swift = (code) => ({ 'App/Notes.swift': `import SwiftUI\n${code}` });
export const body = (code) => ({
  ...swift(`struct V: View { var body: some View {\n${code}\n} }`),
  'AppUITests/A.swift': '',
});
export const bound = (content, members = '', file = 'TaskListView') => ({
  [`App/${file}.swift`]: `import FOSMVVM\nimport SwiftUI\nstruct TaskListView: ViewModelView {\nlet viewModel: TaskListViewModel\n${members}\nvar body: some View {\n${content}\n}\n}`,
});
export const OPS = 'let operations: any Ops\n';
export const model = (members, yaml) => ({
  'App/Board.swift': `import FOSMVVM\n@ViewModel struct BoardViewModel {\n${members}\n}`,
  ...(yaml && { 'App/Resources/Board.yml': yaml }),
});
export const uiTest = (name) => ({
  ...body('Button("a") {}.accessibilityIdentifier("saveButton")\nText("a").accessibilityIdentifier("row-\\(id)")'),
  'AppUITests/A.swift': `import XCTest\nlet b = app.buttons["${name}"]`,
});
export const unit = (value, state = 'translated') => ({ stringUnit: { state, value } });
export const catalog = (de, more) => ({
  'App/Localizable.xcstrings': {
    sourceLanguage: 'en',
    strings: {
      '%@ has %lld notes': { localizations: de && { de }, ...more },
      Done: { localizations: { de: unit('Fertig') } },
    },
  },
});
export const i18next = (de) => ({
  'public/locales/en/app.json': { cart: { items_one: 'One for {{name}}', items_other: '{{count}} for {{name}}' } },
  'public/locales/de/app.json': de,
});
export const SUBS =
  '@LocalizedSubs(substitutions: \\.subs) var greeting\nvar subs: [String: any Localizable] { ["name": name] }';
export const greeting = (en, es) =>
  model(SUBS, `en:\n  BoardViewModel:\n    greeting: "${en}"\nes:\n  BoardViewModel:\n    greeting: "${es}"`);

/** Declares a rule's cases: sets of files in which it must find a fault, and sets in which it must not. */
export function ruleCases(rule, [invalid, valid]) {
  const server = useServer();
  const rulesIn = async (files) => rulesOf(await server.call('audit-source', { project: makeProject(files) }));
  test(`${rule} finds its faults, allows the rest, and is in the manual`, async () => {
    for (const files of invalid) expect(await rulesIn(files), JSON.stringify(files)).toContain(rule);
    for (const files of valid)
      expect(
        (await rulesIn(files)).filter((name) => name === rule || name === 'partial-parse'),
        JSON.stringify(files),
      ).toEqual([]);
    expect(read(checkoutPath(''), 'docs/source-rules.md')).toContain(`\`${rule}\``);
  });
}
