import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser';
import type { z } from 'zod';
import { configSchema, type Config } from '../../schemas/config.js';
import { refuse } from '../support/refusal.js';
import { lineAt } from '../support/words.js';
import { findEntry, readText } from './read.js';

export const CONFIG_FILE = 'proofloop.config.json';

/** JSON as people write it: comments and trailing commas are allowed. */
export function parseLenientJson(text: string, name: string): unknown {
  const errors: ParseError[] = [];
  const value: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [first] = errors;
  if (first)
    refuse(`${name} is not valid JSON: ${printParseErrorCode(first.error)} on line ${lineAt(text, first.offset)}.`);
  return value ?? {};
}

/** Mends a value whose meaning is plain: a choice in another letter case, or a number or boolean in quotes. */
function respell(config: unknown, issue: z.core.$ZodIssue): void {
  const key = issue.path.at(-1) ?? '';
  const holder = issue.path.slice(0, -1).reduce<unknown>((node, step) => Reflect.get(Object(node), step), config);
  const written: unknown = Reflect.get(Object(holder), key);
  if (typeof written !== 'string') return;
  const word = written.trim().toLowerCase();
  if (issue.code === 'invalid_value' && issue.values.includes(word)) Reflect.set(Object(holder), key, word);
  if (issue.code === 'invalid_type' && /^(true|false|(0|[1-9]\d*)(\.\d+)?)$/.test(word))
    Reflect.set(Object(holder), key, JSON.parse(word));
}

export function readConfig(root: string): Config {
  const path = findEntry(root, CONFIG_FILE);
  return parseConfig(path ? readText(path) : '');
}

export function parseConfig(text: string): Config {
  const written = text ? parseLenientJson(text, CONFIG_FILE) : {};
  for (const issue of configSchema.safeParse(written).error?.issues ?? []) respell(written, issue);
  const parsed = configSchema.safeParse(written);
  if (parsed.success) return parsed.data;
  const problems = parsed.error.issues.map((issue) => `${issue.path.join('.') || 'top level'}: ${issue.message}`);
  return refuse(
    `${CONFIG_FILE} is not valid. ${problems.join('; ')}. Top-level keys are ${Object.keys(configSchema.shape).slice(1).join(', ')}.`,
  );
}
