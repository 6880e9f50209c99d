import { z } from 'zod';
import type { Tool } from './tool.js';

export type JsonSchema = z.core.JSONSchema.JSONSchema;

/** JSON Schema 2020-12, which is MCP's default dialect and so needs no `$schema`. */
export function jsonSchemaOf(schema: z.ZodType): JsonSchema & { type: 'object' } {
  const json = z.toJSONSchema(schema, {
    io: 'input',
    override: ({ jsonSchema }) => {
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
    },
  });
  delete json.$schema;
  return { ...json, type: 'object' };
}

export const listingOf = (tool: Tool): object => ({
  name: tool.name,
  title: tool.title,
  description: tool.description,
  inputSchema: jsonSchemaOf(tool.input),
  outputSchema: jsonSchemaOf(tool.output),
  annotations: {
    readOnlyHint: tool.effect === 'reads',
    destructiveHint: tool.effect === 'runs',
    idempotentHint: tool.effect === 'reads',
    openWorldHint: tool.effect === 'runs',
  },
});
