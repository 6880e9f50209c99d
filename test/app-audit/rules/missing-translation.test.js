import { catalog, greeting, i18next, model, ruleCases, unit } from '../snippets.js';

ruleCases('missing-translation', [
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
]);
