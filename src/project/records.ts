import { join } from 'node:path';
import type { z } from 'zod';
import { LIMITS } from '../support/limits.js';
import { uniqueBy } from '../support/lists.js';
import { refuse } from '../support/refusal.js';
import type { Project } from './project.js';
import { isFile, readText } from './read.js';
import { loadRecord, markFormat, removeStored, store, STORE } from './store.js';
import { appendBlock, editTextFile } from './write.js';

// Committed records, one JSON value to a line, which git can merge by keeping the lines of both sides.

const MERGE_RULES = ['*.jsonl merge=union', 'pitfalls/*.md merge=union'];
const CONFLICT_MARK = /^(<{7}|={7}|>{7}|\|{7})/;

export interface RecordFile<T> {
  name: string;
  schema: z.ZodType<T>;
  /** Reads the records from format 1, where they were one JSON document in a ".json" file of the same name. */
  former?: z.ZodType<T[]>;
}

const formerName = (name: string): string => name.replace(/l$/, '');

/** Records cannot be remade, so a damaged line is refused and never passed over. */
export function readRecords<T>(project: Project, { name, schema, former }: RecordFile<T>): T[] {
  const path = join(project.root, STORE, name);
  const lines = isFile(path) ? readText(path, LIMITS.reportBytes).split('\n') : [];
  const written = lines.map((line) => line.trim()).filter((line) => line && !CONFLICT_MARK.test(line));
  const records = written.map((line) => {
    try {
      return schema.parse(JSON.parse(line));
    } catch {
      const number = lines.findIndex((other) => other.includes(line)) + 1;
      return refuse(`${STORE}/${name} is damaged on line ${number}. Restore it from git, or delete that line.`);
    }
  });
  const older = (former && loadRecord(project, formerName(name), former)) ?? [];
  return uniqueBy([...older, ...records], (record) => JSON.stringify(record));
}

/** Adds rules to a .gitattributes file, and keeps what it has. Hold the files lock. */
export function addMergeRules(project: Project, file = `${STORE}/.gitattributes`, rules = MERGE_RULES): void {
  editTextFile(project, file, (text) => {
    const missing = rules.filter((rule) => !text.includes(rule));
    return missing.length > 0 ? [appendBlock(text, missing.join('\n'))] : [];
  });
}

/** Hold the files lock. */
export function writeRecords<T>(project: Project, { name, former }: RecordFile<T>, records: T[]): string {
  const path = store(project, name, records.map((record) => `${JSON.stringify(record)}\n`).join(''));
  addMergeRules(project);
  markFormat(project);
  if (former) removeStored(project, '.', formerName(name));
  return path;
}
