import { groupBy } from '../../support/lists.js';
import { oncePer } from '../../support/once.js';
import { clip, listOf, plural } from '../../support/words.js';
import type { Workspace } from '../../syntax/workspace.js';
import type { SourceHit, SourceRule } from '../rule.js';
import { entryFor, type Catalog, type Catalogs } from './catalog.js';
import { fosmvvmCatalogs } from './fosmvvm-yaml.js';
import { localeFiles, readI18next } from './i18next.js';
import { readStringCatalog } from './string-catalog.js';

export const catalogsOf = oncePer((workspace: Workspace): Catalogs => {
  const found = fosmvvmCatalogs(workspace);
  const add = (file: string, read: () => Catalog): void => {
    try {
      found.catalogs.push(read());
    } catch (error) {
      found.unreadable.push({ file, error });
    }
  };
  for (const file of workspace.files.filter((path) => path.endsWith('.xcstrings')))
    add(file, () => readStringCatalog(workspace.project, file));
  for (const files of groupBy(localeFiles(workspace.files), ({ folder }) => folder).values())
    add(files[0].file, () => readI18next(workspace, files));
  return found;
});

export const missingTranslation: SourceRule = {
  name: 'missing-translation',
  severity: 'error',
  about: 'A localized text has no value in some locale.',
  checkProject: (workspace) =>
    catalogsOf(workspace).catalogs.flatMap(({ locales, messages }) => {
      const gaps = locales.flatMap((locale) =>
        messages.filter((message) => !entryFor(message, locale)).map((message) => ({ locale, message })),
      );
      return [...groupBy(gaps, ({ locale, message }) => `${locale} ${message.placeFor(locale).file}`).values()].map(
        (group): SourceHit => ({
          ...group[0].message.placeFor(group[0].locale),
          code: '',
          message: `${plural(group.length, 'text has', 'texts have')} no ${group[0].locale} translation: ${listOf(
            group.map(({ message }) => clip(message.key, 60)),
            12,
          )}.`,
          fix: 'Translate them. An empty value, or one that starts with TODO, counts as missing.',
        }),
      );
    }),
};

export const substitutionMismatch: SourceRule = {
  name: 'substitution-mismatch',
  severity: 'error',
  about: "A translation's substitutions differ from the original's.",
  checkProject: (workspace) =>
    catalogsOf(workspace).catalogs.flatMap(({ messages }) =>
      messages.flatMap(({ key, entries, substitutions, placeFor }) =>
        [...entries]
          .filter(
            ([, entry]) =>
              entry.text !== undefined && substitutions && entry.substitutions.join() !== substitutions.join(),
          )
          .map(([locale, entry]): SourceHit => ({
            ...placeFor(locale),
            code: entry.text,
            message: `${clip(key, 60)} in ${locale} substitutes [${entry.substitutions.join(', ')}], where [${substitutions?.join(', ')}] is expected.`,
            fix: 'Use the same substitutions in every locale.',
          })),
      ),
    ),
};
