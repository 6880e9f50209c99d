import { z } from 'zod';
import { absolutePath, type Project } from '../../project/project.js';
import { readText } from '../../project/read.js';
import { LIMITS } from '../../support/limits.js';
import { isRecord, unique } from '../../support/lists.js';
import { entryOf, type Catalog, type Entry } from './catalog.js';

const catalogSchema = z.object({
  sourceLanguage: z.string(),
  strings: z.record(
    z.string(),
    z.object({
      shouldTranslate: z.boolean().optional(),
      extractionState: z.string().optional(),
      localizations: z.record(z.string(), z.unknown()).default({}),
    }),
  ),
});

/** A localization's text: its own, or that of its most general plural or device variation. */
function unitOf(node: unknown): Record<string, unknown> | undefined {
  if (!isRecord(node)) return undefined;
  if (isRecord(node.stringUnit)) return node.stringUnit;
  if (isRecord(node.stringSet)) return { ...node.stringSet, value: node.stringSet.values };
  return [node.other, ...Object.values(node)].map(unitOf).find(Boolean);
}

const SPECIFIER = /%(?:(\d+)\$)?(?:#@(\w+)@|[\d.]*(?:ll?|h)?([@difsu]))/g;

/** Specifiers are compared by argument position and kind, so a translation may reorder them. `%#@name@` stands for what its plural forms show. */
function specifiersIn(text: string, plurals: unknown, first = 1): string[] {
  return [...text.replaceAll('%%', '').replaceAll('%arg', '%d').matchAll(SPECIFIER)].flatMap(
    ([, written, name, kind = 'd'], index) => {
      const plural = name && isRecord(plurals) ? plurals[name] : undefined;
      const position = Number(written ?? (isRecord(plural) ? plural.argNum : undefined) ?? first + index);
      const shown = unitOf(plural)?.value;
      return typeof shown === 'string'
        ? specifiersIn(shown, undefined, position)
        : `%${position}$${kind.replace(/[iu]/, 'd')}`;
    },
  );
}

function entryFrom(value: unknown, localization?: unknown): Entry {
  const { text } = entryOf(value, /$^/g);
  const plurals = isRecord(localization) ? localization.substitutions : undefined;
  return { text, substitutions: unique(specifiersIn(text ?? '', plurals)).sort() };
}

/** A translation may use, for its plural forms, a number that only the key passes. */
function alignedWith(source: Entry, key: string, entry: Entry): Entry {
  const passed = entryFrom(key).substitutions;
  const own = entry.substitutions.filter((one) => source.substitutions.includes(one) || !passed.includes(one));
  return { ...entry, substitutions: own };
}

export function readStringCatalog(project: Project, file: string): Catalog {
  const text = readText(absolutePath(project, file), LIMITS.reportBytes);
  const { sourceLanguage, strings } = catalogSchema.parse(JSON.parse(text));
  const lines = new Map(
    text
      .split('\n')
      .map((line, index): [string, number] => [line.trim().replace(/\s*:\s*\{$/, ''), index + 1])
      .reverse(),
  );
  const messages = Object.entries(strings)
    .filter(
      ([key, { shouldTranslate, extractionState }]) =>
        /\p{L}/u.test(key.replace(/%[\d$.]*\w*@?/g, '')) && shouldTranslate !== false && extractionState !== 'stale',
    )
    .map(([key, { localizations }]) => {
      const entries = new Map(
        Object.entries(localizations).map(([locale, node]) => [
          locale,
          entryFrom(unitOf(node)?.state === 'new' && locale !== sourceLanguage ? undefined : unitOf(node)?.value, node),
        ]),
      );
      // With no value of its own, the source language shows the key.
      const written = entries.get(sourceLanguage);
      const source = written?.text ? written : entryFrom(key);
      entries.set(sourceLanguage, source);
      return {
        key,
        entries: new Map([...entries].map(([locale, entry]) => [locale, alignedWith(source, key, entry)])),
        substitutions: source.substitutions,
        placeFor: () => ({ file, line: lines.get(JSON.stringify(key)) ?? 1 }),
      };
    });
  return { locales: unique(messages.flatMap(({ entries }) => [...entries.keys()])), messages };
}
