import { z } from 'zod';

export const spec = z.string().optional().describe('Spec file or folder (default spec.md)');

export const journey = (fallback: string): z.ZodOptional<z.ZodString> =>
  z.string().optional().describe(`Folder name, number or "all" (default: ${fallback})`);

export const paths = (fallback: string): z.ZodOptional<z.ZodArray<z.ZodString>> =>
  z.array(z.string()).optional().describe(`Files, folders or globs (default: ${fallback})`);

export const dryRun = z.boolean().optional().describe('Write nothing');

export const timeout = z.number().positive().max(86_400).optional().describe('Time limit in seconds');

export const sarif = z.string().optional().describe('Also write SARIF to this file');

export const toolchain = z.string().optional().describe('Which one, where several fit: name or name:folder');
