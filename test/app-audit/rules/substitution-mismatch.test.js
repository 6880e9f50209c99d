import { catalog, greeting, i18next, ruleCases, unit } from '../snippets.js';

ruleCases('substitution-mismatch', [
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
]);
