import { basename, dirname, join } from 'node:path';
import { z } from 'zod';
import { inRepository } from '../project/git.js';
import { conventionalPath, type Project } from '../project/project.js';
import { addMergeRules, readRecords, writeRecords, type RecordFile } from '../project/records.js';
import { newId } from '../project/store.js';
import { appendBlock, editTextFile } from '../project/write.js';
import { sum } from '../support/lists.js';

export const logPath = (project: Project): string => conventionalPath(project, 'journey-refinement-log.md');

/** Hold the files lock. */
export function appendToLog(project: Project, block: string): void {
  editTextFile(project, logPath(project), (text) => [
    appendBlock(text, text.trim() ? block : `# Journey Refinement Log\n\n${block}`),
  ]);
  const path = logPath(project);
  if (inRepository(project.root))
    addMergeRules(project, join(dirname(path), '.gitattributes'), [`${basename(path)} merge=union`]);
}

const pendingSchema = z.object({
  corrections: z.array(z.string()).default([]),
  lessons: z.array(z.object({ change: z.string(), failure: z.string(), gap: z.string() })).default([]),
  /** Net lines added to AGENTS.md. */
  growth: z.number().default(0),
});

/** What was done since the last Refinement Run entry, for the next one to list. */
export type Pending = z.infer<typeof pendingSchema>;

/** One line for each thing done. `id` keeps two alike from being taken for one. */
const FILE: RecordFile<Pending & { id?: string }> = {
  name: 'pending.jsonl',
  schema: pendingSchema.extend({ id: z.string().optional() }),
  former: pendingSchema.transform((pending) => [pending]),
};

export function readPending(project: Project): Pending {
  const parts = readRecords(project, FILE);
  return {
    corrections: parts.flatMap(({ corrections }) => corrections),
    lessons: parts.flatMap(({ lessons }) => lessons),
    growth: sum(parts.map(({ growth }) => growth)),
  };
}

/** Hold the files lock. */
export function notePending(project: Project, part: Partial<Pending>): void {
  writeRecords(project, FILE, [...readRecords(project, FILE), { ...pendingSchema.parse(part), id: newId() }]);
}

/** The file stays, because git cannot merge a deletion with an addition. Hold the files lock. */
export function clearPending(project: Project): void {
  if (readRecords(project, FILE).length > 0) writeRecords(project, FILE, []);
}
