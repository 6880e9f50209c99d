import { basename, dirname } from 'node:path';
import { z } from 'zod';
import type { Finding } from '../../schemas/finding.js';
import { absolutePath, relativePath, type Project } from '../project/project.js';
import { findEntry, readText } from '../project/read.js';
import { groupBy } from '../support/lists.js';
import { round } from '../support/words.js';

const TIME_PREFIX = /^T(\d+)m(\d+)s_/i;

/** A screenshot's name as test code gives it: no folder, time prefix or extension. */
export const shotName = (file: string): string =>
  (file.split(/[\\/]/).at(-1) ?? '')
    .replace(TIME_PREFIX, '')
    .replace(/\.(png|jpe?g|webp)$/i, '')
    .normalize('NFC')
    .toLowerCase();

export function secondsOf(file: string): number | undefined {
  const [, minutes, seconds] = TIME_PREFIX.exec(basename(file)) ?? [];
  return minutes ? Number(minutes) * 60 + Number(seconds) : undefined;
}

export const timePrefix = (seconds: number): string =>
  `T${String(Math.floor(seconds / 60)).padStart(2, '0')}m${String(Math.floor(seconds % 60)).padStart(2, '0')}s_`;

const entrySchema = z.object({ name: z.string(), gap_seconds: z.coerce.number(), status: z.string().default('') });

export interface Gap {
  file: string;
  previous?: string;
  seconds: number;
  excuse?: string;
}

function readEntries(project: Project, folder: string, findings: Finding[]): Map<string, z.infer<typeof entrySchema>> {
  const path = [folder, dirname(folder)]
    .map((place) => findEntry(absolutePath(project, place), 'screenshot-timing.jsonl'))
    .find(Boolean);
  const entries = new Map<string, z.infer<typeof entrySchema>>();
  for (const [index, line] of (path ? readText(path) : '').split('\n').entries()) {
    if (!path || !line.trim()) continue;
    try {
      const entry = entrySchema.parse(JSON.parse(line));
      entries.set(shotName(entry.name), entry);
    } catch {
      findings.push({
        rule: 'timing-unreadable',
        severity: 'warning',
        file: relativePath(project, path),
        line: index + 1,
        message: 'This line is not a timing entry, so its gap was not checked.',
        fix: 'Write {"name":"…","gap_seconds":1.2,"status":"ok"}.',
      });
    }
  }
  return entries;
}

/** The wait before each screenshot, from screenshot-timing.jsonl or else from the time prefixes. */
export function readGaps(project: Project, files: string[]): { gaps: Gap[]; findings: Finding[] } {
  const findings: Finding[] = [];
  const gaps = [...groupBy(files, dirname)].flatMap(([folder, pictures]) => {
    const entries = readEntries(project, folder, findings);
    const ordered = pictures.toSorted((a, b) => (secondsOf(a) ?? 0) - (secondsOf(b) ?? 0));
    return ordered.flatMap((file, index): Gap[] => {
      const previous = ordered[index - 1];
      const entry = entries.get(shotName(file));
      const [now, before] = [secondsOf(file), previous ? secondsOf(previous) : undefined];
      const seconds = entry?.gap_seconds ?? (now !== undefined && before !== undefined ? now - before : undefined);
      const excuse = /^SLOW[\W_]OK\s*[:\-–—]\s*(\S.*)/i.exec(entry?.status ?? '')?.[1];
      return seconds === undefined ? [] : [{ file, previous, seconds: round(seconds), excuse }];
    });
  });
  return { gaps, findings };
}

export function gapFindings(project: Project, files: string[]): Finding[] {
  const { gaps, findings } = readGaps(project, files);
  const slow = gaps.filter(({ seconds, excuse }) => seconds > project.config.screenshots.maxGapSeconds && !excuse);
  return findings.concat(
    slow.map(({ file, previous, seconds }) => ({
      rule: 'screenshot-gap',
      severity: 'warning',
      file,
      message: `${seconds} s passed before ${basename(file)}${previous ? `, since ${basename(previous)}` : ''}, with no reason given.`,
      fix: 'Wait for a condition instead of a time, take progress screenshots, or set its status to "SLOW-OK: why" in screenshot-timing.jsonl.',
    })),
  );
}
