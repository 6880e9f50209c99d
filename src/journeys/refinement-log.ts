import { z } from 'zod';
import { conventionalPath, type Project } from '../project/project.js';
import { loadJson, storeJson } from '../project/store.js';
import { appendBlock, editMarkdown } from '../project/write.js';

export const logPath = (project: Project): string => conventionalPath(project, 'journey-refinement-log.md');

/** Hold the files lock. */
export function appendToLog(project: Project, block: string): void {
  editMarkdown(project, logPath(project), (text) => [
    appendBlock(text, text.trim() ? block : `# Journey Refinement Log\n\n${block}`),
  ]);
}

const pendingSchema = z.object({
  corrections: z.array(z.string()).default([]),
  lessons: z.array(z.object({ change: z.string(), failure: z.string(), gap: z.string() })).default([]),
  /** Net lines added to AGENTS.md. */
  growth: z.number().default(0),
});

/** What was done since the last Refinement Run entry, for the next one to list. */
export type Pending = z.infer<typeof pendingSchema>;

const FILE = 'pending.json';

export const readPending = (project: Project): Pending =>
  loadJson(project, FILE, pendingSchema) ?? pendingSchema.parse({});

/** Hold the files lock. */
export function notePending(project: Project, { corrections = [], lessons = [], growth = 0 }: Partial<Pending>): void {
  const pending = readPending(project);
  storeJson(project, FILE, {
    corrections: [...pending.corrections, ...corrections],
    lessons: [...pending.lessons, ...lessons],
    growth: pending.growth + growth,
  });
}

export const clearPending = (project: Project): void => void storeJson(project, FILE, {});
