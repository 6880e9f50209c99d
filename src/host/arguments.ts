import { isRecord } from '../support/lists.js';
import { refuse } from '../support/refusal.js';
import { jsonSchemaOf, type JsonSchema } from './listing.js';
import type { Tool } from './tool.js';

export const argumentsOf = (tool: Tool): Map<string, JsonSchema> =>
  new Map(
    Object.entries(jsonSchemaOf(tool.input).properties ?? {}).map(([name, schema]) => [
      name,
      isRecord(schema) ? schema : {},
    ]),
  );

function jsonOrText(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** Shells and some clients send everything as strings; others send a journey's number as a number. */
function coerce(value: unknown, schema: JsonSchema): unknown {
  if (schema.type === 'string') return typeof value === 'number' ? String(value) : value;
  if (schema.type === 'array') {
    const parsed = typeof value === 'string' && /^\s*[[{]/.test(value) ? jsonOrText(value) : value;
    return (Array.isArray(parsed) ? parsed : [parsed]).map((item) =>
      isRecord(schema.items) ? coerce(item, schema.items) : item,
    );
  }
  if (typeof value !== 'string') return value;
  return jsonOrText(schema.type === 'boolean' ? value.toLowerCase() : value);
}

export function checkArguments(tool: Tool, given: Record<string, unknown>): Record<string, unknown> {
  const known = argumentsOf(tool);
  const valid = `Valid arguments: ${[...known.keys()].join(', ')}.`;
  const { required = [] } = jsonSchemaOf(tool.input);
  const args: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(given)) {
    const schema = known.get(name) ?? refuse(`${tool.name} has no argument "${name}". ${valid}`);
    // Some clients fill every optional argument, with "" for those that they mean to leave out.
    const isUnset = value === null || value === undefined || (value === '' && !required.includes(name));
    if (!isUnset) args[name] = coerce(value, schema);
  }
  const parsed = tool.input.safeParse(args);
  if (parsed.success) return parsed.data;
  return refuse(
    `${parsed.error.issues.map((issue) => `"${issue.path.join('.')}": ${issue.message}`).join('; ')}. ${valid}`,
  );
}
