import { z } from 'zod';
import type { Project } from '../project/project.js';
import { readRecords, writeRecords, type RecordFile } from '../project/records.js';
import { uniqueBy } from '../support/lists.js';

const scoreSchema = z.object({ done: z.number(), total: z.number() });
const formerSchema = z.object({
  at: z.string(),
  fingerprint: z.string(),
  gaps: z.array(z.string()),
  scores: z.object({ features: scoreSchema, criteria: scoreSchema }),
  decision: z.enum(['complete', 'continue', 'escalate']),
});
/** A report on one journey has a loop of its own. A loop is named by the time of its first iteration. */
const iterationSchema = z.object({ scope: z.string(), loop: z.string(), ...formerSchema.shape });
export type Iteration = z.infer<typeof iterationSchema>;

const LOOPS: RecordFile<Iteration> = {
  name: 'loops.jsonl',
  schema: iterationSchema,
  former: z
    .array(z.object({ scope: z.string(), iterations: z.array(formerSchema) }))
    .transform((loops) =>
      loops.flatMap(({ scope, iterations }) =>
        iterations.map((own) => ({ scope, loop: iterations[0]?.at ?? '', ...own })),
      ),
    ),
};

/** Oldest first. A merge may leave them out of order, or one in two versions. */
export function readIterations(project: Project): Iteration[] {
  const latest = uniqueBy(readRecords(project, LOOPS).toReversed(), ({ scope, at }) => `${scope} ${at}`);
  return latest.toReversed().sort((a, b) => a.at.localeCompare(b.at));
}

/** Hold the files lock. */
export const writeIterations = (project: Project, iterations: Iteration[]): string =>
  writeRecords(project, LOOPS, iterations);
