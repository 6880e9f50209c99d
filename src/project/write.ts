import { randomBytes } from 'node:crypto';
import {
  closeSync,
  existsSync,
  fchmodSync,
  fsyncSync,
  lstatSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { applyEdits, decode, type Edit } from '../support/encoding.js';
import { LIMITS } from '../support/limits.js';
import { messageOf, refuse } from '../support/refusal.js';
import { isInside, type Project } from './project.js';
import { readBytes, statOf } from './read.js';

function followLinks(path: string): string {
  if (existsSync(path)) return realpathSync(path);
  if (lstatSync(path, { throwIfNoEntry: false }))
    refuse(`${basename(path)} is a symbolic link that leads nowhere. Remove or mend it.`);
  return join(followLinks(dirname(path)), basename(path));
}

/** The real place that a write to `path` would reach. Refuses one outside the project. */
export function writablePath(project: Pick<Project, 'root'>, path: string): string {
  const real = followLinks(resolve(project.root, path));
  if (!isInside(project.root, real))
    refuse(
      `${path} leads outside the project, and proofloop writes only inside it. Use a real path within the project.`,
    );
  return real;
}

/** Replaces a file in one step, so a kill or a full disk leaves the old one whole. */
export function writeAtomic(
  project: Pick<Project, 'root'>,
  path: string,
  content: string | Uint8Array,
  { durable = true } = {},
): void {
  const target = writablePath(project, path);
  const draft = join(dirname(target), `.proofloop-${randomBytes(6).toString('hex')}.tmp`);
  try {
    mkdirSync(dirname(target), { recursive: true });
    const descriptor = openSync(draft, 'wx');
    try {
      const mode = statOf(target)?.mode;
      if (mode !== undefined) fchmodSync(descriptor, mode);
      writeFileSync(descriptor, content);
      if (durable) fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(draft, target);
  } catch (error) {
    if (existsSync(draft)) rmSync(draft);
    refuse(`Could not write ${basename(target)}, which is unchanged: ${messageOf(error)}`);
  }
}

/** Edits a user's text file, keeping its encoding, line ends and every other byte. Hold the lock. */
export function editTextFile(project: Project, path: string, editsFor: (text: string) => Edit[]): void {
  const target = writablePath(project, path);
  const bytes = existsSync(target) ? readBytes(target, LIMITS.reportBytes) : Buffer.alloc(0);
  const edits = editsFor(decode(bytes).text);
  if (edits.length > 0) writeAtomic(project, target, applyEdits(bytes, edits));
}

/** The edit that adds a block at the end of `text`, after a blank line. */
export function appendBlock(text: string, block: string): Edit {
  const tail = text.slice(-4).replace(/\r\n?/g, '\n');
  const gap = text === '' || tail.endsWith('\n\n') ? '' : tail.endsWith('\n') ? '\n' : '\n\n';
  return { start: text.length, end: text.length, text: `${gap}${block.trimEnd()}\n` };
}
