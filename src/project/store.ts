import { randomBytes } from 'node:crypto';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { refuse } from '../support/refusal.js';
import type { Project } from './project.js';
import { namesIn, readJson } from './read.js';
import { writablePath, writeAtomic } from './write.js';

export const STORE = '.proofloop';
const FORMAT_VERSION = 2;

// Verdicts, lessons and the loop's history are worth committing; the rest is remade by running again.
const IGNORED = ['cache/', 'runs/', 'results/', 'report/', 'captures/', '*.lock', '*.tmp'];

const formatOf = (root: string): number | undefined =>
  readJson(join(root, STORE, 'format.json'), z.object({ version: z.number() }))?.version;

export function checkFormat(root: string): void {
  const version = formatOf(root);
  if (version && version > FORMAT_VERSION) {
    refuse(`${STORE}/ has format ${version}, and this proofloop reads up to ${FORMAT_VERSION}. Upgrade proofloop.`);
  }
}

export function ensureStore(project: Project): void {
  if (existsSync(join(project.root, STORE, 'format.json'))) return;
  writeAtomic(project, `${STORE}/.gitignore`, `${IGNORED.join('\n')}\n`);
  markFormat(project);
}

/** Keeps an earlier release from opening the store and finding none of its records. */
export function markFormat(project: Project): void {
  if (formatOf(project.root) !== FORMAT_VERSION)
    writeAtomic(project, `${STORE}/format.json`, `${JSON.stringify({ version: FORMAT_VERSION })}\n`);
}

/** Writes a file under .proofloop/ and returns its project-relative path. */
export function store(project: Project, name: string, content: string | Uint8Array): string {
  ensureStore(project);
  writeAtomic(project, `${STORE}/${name}`, content, { durable: !name.startsWith('cache/') });
  return `${STORE}/${name}`;
}

export const storeJson = (project: Project, name: string, value: unknown): string =>
  store(project, name, `${JSON.stringify(value, null, name.startsWith('cache/') ? 0 : 1)}\n`);

export const loadJson = <T>(project: Project, name: string, schema: z.ZodType<T>): T | undefined =>
  readJson(join(project.root, STORE, name), schema);

/** For records that cannot be remade: a damaged one is refused, never silently replaced. */
export function loadRecord<T>(project: Project, name: string, schema: z.ZodType<T>): T | undefined {
  const value = loadJson(project, name, schema);
  if (value === undefined && existsSync(join(project.root, STORE, name))) {
    refuse(`${STORE}/${name} is damaged. Restore it from git, or delete it to start afresh.`);
  }
  return value;
}

export const storedNames = (project: Project, folder: string): string[] =>
  namesIn(join(project.root, STORE, folder)).filter((name) => !name.startsWith('.'));

export function removeStored(project: Project, folder: string, name: string): void {
  rmSync(join(writablePath(project, `${STORE}/${folder}`), name), { recursive: true, force: true });
}

/** Unique, and sorts by time. */
export const newId = (): string =>
  `${new Date().toISOString().replace(/[-:.Z]/g, '')}-${randomBytes(2).toString('hex')}`;

/** A cache that cannot be written only costs time. */
export function remember(project: Project, name: string, content: string | Buffer): void {
  try {
    store(project, name, content);
  } catch {
    // The project may be read-only, or the disk full.
  }
}
