import { z } from 'zod';
import { severitySchema } from './finding.js';

const command = z
  .union([z.string().min(1), z.array(z.string()).min(1)])
  .describe('A program and its arguments. No shell is involved.');
const seconds = z.number().positive().max(86_400);
const phrases = z.array(z.string().min(1)).default([]);

export const configSchema = z.strictObject({
  $schema: z.string().optional(),
  spec: z.string().optional().describe('Spec file or folder'),
  toolchain: z.string().optional().describe('Which toolchain to use where several fit: name or name:folder'),
  build: z.strictObject({ command: command.optional(), timeout: seconds.default(900) }).prefault({}),
  test: z
    .strictObject({
      command: command.optional(),
      reports: z.array(z.string()).default([]).describe('Report files or globs that the command writes'),
      timeout: seconds.default(1800),
      slowSeconds: seconds.default(10),
    })
    .prefault({}),
  xcode: z
    .strictObject({
      project: z.string().optional(),
      workspace: z.string().optional(),
      scheme: z.string().optional(),
      uiTestScheme: z.string().optional(),
      configuration: z.string().default('Debug'),
      destination: z.string().optional(),
    })
    .prefault({}),
  sources: z
    .strictObject({ ignore: phrases.describe('gitignore patterns for files whose changes never make evidence stale') })
    .prefault({}),
  screenshots: z
    .strictObject({
      maxGapSeconds: seconds.default(5),
      wording: z
        .strictObject({ empty: phrases, error: phrases, loading: phrases, placeholder: phrases, healthy: phrases })
        .prefault({})
        .describe('Extra phrases for each state; a line with a "healthy" phrase is never flagged'),
    })
    .prefault({}),
  audit: z
    .strictObject({
      maxTimeoutSeconds: seconds.default(5),
      rules: z.record(z.string(), z.enum([...severitySchema.options, 'off'])).default({}),
    })
    .prefault({}),
  keepRuns: z.number().int().min(1).default(20),
});
export type Config = z.infer<typeof configSchema>;
export type Command = z.infer<typeof command>;
