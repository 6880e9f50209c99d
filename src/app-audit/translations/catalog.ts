/** One piece of text in one locale. */
export interface Entry {
  /** Undefined when it is absent, empty or not yet translated. */
  text?: string;
  substitutions: string[];
}

/** One piece of text across the locales. */
export interface Message {
  key: string;
  entries: Map<string, Entry>;
  /** What each locale must substitute; absent where that is not known. */
  substitutions?: string[];
  /** Where to report a fault of one locale. */
  placeFor: (locale: string) => { file: string; line: number };
}

export interface Catalog {
  locales: string[];
  messages: Message[];
}

export interface Unreadable {
  file: string;
  error: unknown;
}

export interface Catalogs {
  catalogs: Catalog[];
  unreadable: Unreadable[];
}

export const LOCALE = /^[a-z]{2,3}([-_][A-Za-z\d]{2,8}){0,2}$/;

/** What scaffold writes in place of a translation. */
export const UNTRANSLATED = 'TODO(translate)';

export function entryOf(value: unknown, pattern: RegExp): Entry {
  const parts = [value]
    .flat()
    .filter((part) => part !== undefined && part !== null)
    .map(String);
  const isDone =
    parts.length > 0 && parts.every((part) => part.trim() !== '' && !/^(TODO\b|__STRING_NOT_TRANSLATED__)/.test(part));
  return {
    text: isDone ? parts.join('\n') : undefined,
    substitutions: [...new Set([...parts.join('\n').matchAll(pattern)].map(([, name = '']) => name))].sort(),
  };
}

/** A regional locale falls back on its language, as en-GB does on en. */
export const entryFor = ({ entries }: Message, locale: string): Entry | undefined =>
  [entries.get(locale), entries.get(locale.split(/[-_]/)[0] ?? '')].find((entry) => entry?.text !== undefined);
