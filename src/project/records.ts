import { join } from 'node:path';
import type { z } from 'zod';
import { LIMITS } from '../support/limits.js';
import { unique } from '../support/lists.js';
import { refuse } from '../support/refusal.js';
import type { Project } from './project.js';
import { isFile, readText } from './read.js';
import { store, STORE } from './store.js';

// Committed records, one JSON value to a line, which git can merge by keeping the lines of both sides.

const MERGE_RULE = '*.jsonl merge=union';
const CONFLICT_MARK = /^(<{7}|={7}|>{7}|\|{7})/;

/** Records cannot be remade, so a damaged line is refused and never passed over. */
export function readRecords<T>(project: Project, name: string, schema: z.ZodType<T>): T[] {
  const path = join(project.root, STORE, name);
  const lines = isFile(path) ? readText(path, LIMITS.reportBytes).split('\n') : [];
  const written = unique(lines.map((line) => line.trim())).filter((line) => line && !CONFLICT_MARK.test(line));
  return written.map((line) => {
    try {
      return schema.parse(JSON.parse(line));
    } catch {
      const number = lines.findIndex((other) => other.includes(line)) + 1;
      return refuse(`${STORE}/${name} is damaged on line ${number}. Restore it from git, or delete that line.`);
    }
  });
}

/** Hold the files lock. */
export function writeRecords(project: Project, name: string, records: unknown[]): string {
  const attributes = join(project.root, STORE, '.gitattributes');
  const rules = isFile(attributes) ? readText(attributes) : '';
  if (!rules.includes(MERGE_RULE)) store(project, '.gitattributes', `${MERGE_RULE}\n${rules}`);
  return store(project, name, records.map((record) => `${JSON.stringify(record)}\n`).join(''));
}
