import { z } from 'zod';
import { LIMITS } from '../../project/limits.js';
import { isRecord, unique } from '../../project/lists.js';
import { absolutePath, type Project } from '../../project/project.js';
import { readText } from '../../project/read.js';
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

/** Specifiers are compared by argument position and kind, so a translation may reorder them. */
function entryFrom(value: unknown): Entry {
  const { text } = entryOf(value, /$^/g);
  const specifiers = [
    ...(text ?? '').replaceAll('%%', '').matchAll(/%(?:(\d+)\$)?(?:#@\w+@|[\d.]*(?:ll?|h)?([@difsu]))/g),
  ];
  return {
    text,
    substitutions: unique(
      specifiers.map(([, position, kind = 'd'], index) => `%${position ?? index + 1}$${kind.replace(/[iu]/, 'd')}`),
    ).sort(),
  };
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
          entryFrom(unitOf(node)?.state === 'new' && locale !== sourceLanguage ? undefined : unitOf(node)?.value),
        ]),
      );
      // With no value of its own, the source language shows the key.
      if (!entries.get(sourceLanguage)?.text) entries.set(sourceLanguage, entryFrom(key));
      return {
        key,
        entries,
        substitutions: entries.get(sourceLanguage)?.substitutions,
        placeFor: () => ({ file, line: lines.get(JSON.stringify(key)) ?? 1 }),
      };
    });
  return { locales: unique(messages.flatMap(({ entries }) => [...entries.keys()])), messages };
}
