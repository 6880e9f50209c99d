import { visit } from 'jsonc-parser';
import { parseLenientJson } from '../../project/config.js';
import { groupBy, isRecord, maxBy, unique } from '../../support/lists.js';
import type { Workspace } from '../../syntax/workspace.js';
import { entryOf, LOCALE, type Catalog, type Entry } from './catalog.js';

const LAYOUT = /^((?:.*\/)?(?:locales?|i18n|translations?|langs?|languages|messages))\/([^/.]+)(?:\/(.+))?\.json$/i;
const PLURAL = /_(zero|one|two|few|many|other|plural|\d)$/;
const SUBSTITUTION = /\{\{-?\s*([\w.]+)[^}]*\}\}/g;

export interface LocaleFile {
  file: string;
  folder: string;
  locale: string;
  namespace: string;
}

/** locales/en.json, or locales/en/common.json. */
export const localeFiles = (files: string[]): LocaleFile[] =>
  files.flatMap((file) => {
    const [, folder = '', locale = '', namespace = ''] = LAYOUT.exec(file) ?? [];
    return LOCALE.test(locale) ? { file, folder, locale, namespace } : [];
  });

const leavesOf = (node: unknown, key: string): [string, unknown][] =>
  isRecord(node)
    ? Object.entries(node).flatMap(([name, child]) => leavesOf(child, key ? `${key}.${name}` : name))
    : [[key, node]];

/** Languages differ in their plural forms, so the forms of one key count as one entry; `count` may be spelled out. */
function entriesOf(workspace: Workspace, { file, namespace }: LocaleFile): [string, Entry][] {
  return [
    ...groupBy(leavesOf(parseLenientJson(workspace.text(file), file), ''), ([key]) => key.replace(PLURAL, '')),
  ].map(([key, forms]) => {
    const entry = entryOf(
      forms.flatMap(([, value]) => value),
      SUBSTITUTION,
    );
    return [
      namespace ? `${namespace}:${key}` : key,
      {
        ...entry,
        substitutions: entry.substitutions.filter(
          (name) => name !== 'count' || !forms.some(([form]) => PLURAL.test(form)),
        ),
      },
    ];
  });
}

/** The line of a key; for one that is absent, of the innermost group that should hold it. */
function lineOfKey(text: string, key: string): number {
  let best = { length: 0, line: 1 };
  visit(text, {
    onObjectProperty(name, _offset, _length, line, _column, pathOf) {
      const path = [...pathOf(), name].join('.').replace(PLURAL, '');
      if ((path === key || key.startsWith(`${path}.`)) && path.length > best.length)
        best = { length: path.length, line: line + 1 };
    },
  });
  return best.line;
}

export function readI18next(workspace: Workspace, files: LocaleFile[]): Catalog {
  const byLocale = new Map(
    [...groupBy(files, ({ locale }) => locale)].map(([locale, own]) => [
      locale,
      new Map(own.flatMap((file) => entriesOf(workspace, file))),
    ]),
  );
  const model = byLocale.get('en') ?? maxBy(byLocale.values(), ({ size }) => size);
  const messages = unique([...byLocale.values()].flatMap((entries) => [...entries.keys()])).map((key) => {
    const candidates = (locale: string): LocaleFile[] => files.filter((file) => file.locale === locale);
    return {
      key,
      entries: new Map([...byLocale].map(([locale, entries]) => [locale, entries.get(key) ?? { substitutions: [] }])),
      substitutions: model?.get(key)?.substitutions,
      placeFor(locale: string) {
        const own =
          candidates(locale).find(({ namespace }) => key.startsWith(`${namespace}:`)) ?? candidates(locale)[0];
        const path = own?.namespace ? key.slice(key.indexOf(':') + 1) : key;
        return { file: own?.file ?? '', line: own ? lineOfKey(workspace.text(own.file), path) : 1 };
      },
    };
  });
  return { locales: [...byLocale.keys()], messages };
}
