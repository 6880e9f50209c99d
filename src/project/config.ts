import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser';
import { configSchema, type Config } from '../../schemas/config.js';
import { findEntry, readText } from './read.js';
import { refuse } from './refusal.js';
import { lineAt } from './words.js';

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

export function readConfig(root: string): Config {
  const path = findEntry(root, CONFIG_FILE);
  const parsed = configSchema.safeParse(path ? parseLenientJson(readText(path), CONFIG_FILE) : {});
  if (parsed.success) return parsed.data;
  const problems = parsed.error.issues.map((issue) => `${issue.path.join('.') || 'top level'}: ${issue.message}`);
  return refuse(
    `${CONFIG_FILE} is not valid. ${problems.join('; ')}. Top-level keys are ${Object.keys(configSchema.shape).slice(1).join(', ')}.`,
  );
}
