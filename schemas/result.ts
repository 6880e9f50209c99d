import { z } from 'zod';
import { findingSchema } from './finding.js';

export const resultSchema = z.object({
  verdict: z.enum(['pass', 'fail', 'unverified', 'running']),
  summary: z.string(),
  findings: z.array(findingSchema),
  omitted: z.number().optional(),
  resultFile: z.string().optional(),
  run: z.string().optional(),
  next: z.string().optional(),
});
export type Result = z.infer<typeof resultSchema>;
export type Verdict = Result['verdict'];

export interface Picture {
  data: Buffer;
  mimeType: 'image/png' | 'image/jpeg';
}

/** What a tool's job returns: the shared fields, its own, and pictures for the agent to look at. */
export type Outcome<Own = object> = Result & Partial<Own> & { pictures?: Picture[] };
