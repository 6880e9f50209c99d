import { createHash } from 'node:crypto';
import { createReadStream, readdirSync, readFileSync, statSync, type Stats } from 'node:fs';
import { basename, join } from 'node:path';
import type { z } from 'zod';
import { decode } from '../support/encoding.js';
import { hashOf } from '../support/hash.js';
import { LIMITS, megabytes } from '../support/limits.js';
import { refuse } from '../support/refusal.js';

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export const isFile = (path: string): boolean => statOf(path)?.isFile() ?? false;
export const isFolder = (path: string): boolean => statOf(path)?.isDirectory() ?? false;

export const namesIn = (folder: string): string[] => (isFolder(folder) ? readdirSync(folder).sort() : []);

/** The entry of `folder` with this name, in whatever letter case it was saved. */
export function findEntry(folder: string, name: string): string | undefined {
  const names = namesIn(folder);
  const found = names.includes(name) ? name : names.find((other) => other.toLowerCase() === name.toLowerCase());
  return found && join(folder, found);
}

export function readBytes(path: string, limit: number): Buffer {
  const stats = statOf(path);
  if (!stats?.isFile()) refuse(`${basename(path)} ${stats ? 'is not a regular file' : 'does not exist'}.`);
  if (stats.size > limit)
    refuse(`${basename(path)} is ${megabytes(stats.size)}; the limit for this kind of file is ${megabytes(limit)}.`);
  return readFileSync(path);
}

export function textOf(bytes: Buffer, name: string): string {
  const { text } = decode(bytes);
  if (text.slice(0, 2000).includes('\0')) refuse(`${name} is not a text file.`);
  return text.replace(/\r\n?/g, '\n');
}

/** A user's file as text with "\n" line ends, whatever its encoding. */
export const readText = (path: string, limit = LIMITS.markdownBytes): string =>
  textOf(readBytes(path, limit), basename(path));

/** Undefined when the file is absent, damaged or of another shape. */
export function readJson<T>(path: string, schema: z.ZodType<T>): T | undefined {
  try {
    return schema.parse(JSON.parse(readText(path, LIMITS.reportBytes)));
  } catch {
    return undefined;
  }
}

export async function hashFile(path: string): Promise<string | undefined> {
  const stats = statOf(path);
  if (!stats?.isFile()) return undefined;
  try {
    if (stats.size < 1 << 22) return hashOf(readFileSync(path));
    const hash = createHash('sha256');
    for await (const chunk of createReadStream(path)) hash.update(chunk);
    return hash.digest('hex').slice(0, 20);
  } catch {
    return undefined;
  }
}

/** The whole lines of a log that other processes append to. */
export function readJsonLines<T>(path: string, schema: z.ZodType<T>): T[] {
  const lines = isFile(path) ? readFileSync(path, 'utf8').split('\n').slice(0, -1) : [];
  return lines.map((line) => schema.parse(JSON.parse(line)));
}
