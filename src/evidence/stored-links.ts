import { storedLinkSchema, type StoredLink } from '../../schemas/link.js';
import type { Project } from '../project/project.js';
import { readRecords, writeRecords } from '../project/records.js';

const FILE = { name: 'links.jsonl', schema: storedLinkSchema };

export const readStoredLinks = (project: Project): StoredLink[] => readRecords(project, FILE);

const sortKey = ({ spec, criterion, file, title, step = '' }: StoredLink): string =>
  [spec, criterion, file, title, step].join('\n');

/** Sorted, so that branches that link different criteria change different lines. Hold the files lock. */
export const writeStoredLinks = (project: Project, links: StoredLink[]): string =>
  writeRecords(
    project,
    FILE,
    links.toSorted((a, b) => (sortKey(a) < sortKey(b) ? -1 : 1)),
  );
