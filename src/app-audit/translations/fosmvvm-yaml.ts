import { parse } from 'yaml';
import { isRecord, unique } from '../../support/lists.js';
import { hasTestPath } from '../../syntax/test-files.js';
import type { Workspace } from '../../syntax/workspace.js';
import { allViewModels } from '../fosmvvm.js';
import { entryOf, LOCALE, type Catalogs, type Unreadable } from './catalog.js';

export interface Store {
  files: string[];
  locales: string[];
  lookUp: (locale: string, keys: string[]) => unknown;
  /** Files that open with a locale and do not parse. Passing over one would hide its whole locale. */
  unreadable: Unreadable[];
}

function localesIn(text: string): Record<string, unknown> | undefined {
  const document: unknown = parse(text, { uniqueKeys: false, logLevel: 'error' });
  return isRecord(document) &&
    Object.entries(document).every(([key, value]) => LOCALE.test(key) && isRecord(value)) &&
    Object.keys(document).length > 0
    ? document
    : undefined;
}

/** A locale with a type's name under it; `app:` at the top of some other YAML file has none. */
const opensWithLocale = (text: string): boolean =>
  LOCALE.test(/^["']?([\w-]+)["']?:\s+(#.*\s+)*["']?\p{Lu}/mu.exec(text)?.[1] ?? '');

/** The project's YAML translations; FOSMVVM loads no `.yaml` file. Those of its tests count only if there are no others. */
export function readStore(workspace: Workspace): Store {
  const unreadable: Unreadable[] = [];
  const found = workspace.files
    .filter((file) => file.endsWith('.yml') && !/(^|\/)\./.test(file))
    .flatMap((file) => {
      const text = workspace.textOrNothing(file);
      try {
        const document = localesIn(text);
        return document ? { file, document } : [];
      } catch (error) {
        if (opensWithLocale(text)) unreadable.push({ file, error });
        return [];
      }
    });
  const shipped = found.filter(({ file }) => !hasTestPath(`${file}.swift`));
  const documents = shipped.length > 0 ? shipped : found;
  return {
    unreadable,
    files: documents.map(({ file }) => file),
    locales: unique(documents.flatMap(({ document }) => Object.keys(document))),
    lookUp: (locale, keys) =>
      documents
        .map(({ document }) =>
          [locale, ...keys].reduce<unknown>((node, key) => (isRecord(node) ? node[key] : undefined), document),
        )
        .findLast((value) => value !== undefined),
  };
}

export function fosmvvmCatalogs(workspace: Workspace): Catalogs {
  const viewModels = allViewModels(workspace);
  if (viewModels.length === 0) return { catalogs: [], unreadable: [] };
  const store = readStore(workspace);
  // With a file unread, any text that seems missing may be in it.
  if (store.unreadable.length > 0) return { catalogs: [], unreadable: store.unreadable };
  const locales = store.locales.length > 0 ? store.locales : ['en'];
  const messages = viewModels.flatMap(({ module, localized }) =>
    localized.map(({ field, keys, substitutions }) => {
      const entries = new Map(
        locales.map((locale) => [
          locale,
          entryOf(
            [store.lookUp(locale, keys)].find((value) => !isRecord(value)),
            /%\{([^}]+)\}/g,
          ),
        ]),
      );
      const model = [entries.get('en'), ...entries.values()].find((entry) => entry?.text);
      // A name that the code does not supply cannot be the model for the other locales.
      const expected =
        substitutions && model?.substitutions.some((name) => !substitutions.includes(name))
          ? substitutions.toSorted()
          : model?.substitutions;
      return {
        key: keys.join('.'),
        entries,
        substitutions: expected,
        placeFor: () => ({ file: module.file, line: field.line }),
      };
    }),
  );
  return { catalogs: [{ locales, messages }], unreadable: [] };
}
