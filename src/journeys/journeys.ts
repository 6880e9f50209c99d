import { join } from 'node:path';
import { absolutePath, findConventional, relativePath, type Project } from '../project/project.js';
import { findEntry, isFile, isFolder, namesIn } from '../project/read.js';
import { refuse } from '../support/refusal.js';
import { listOf } from '../support/words.js';

export interface Journey {
  /** The folder's name, such as 002-search. */
  name: string;
  number?: number;
  folder: string;
  /** journey.md, if it exists. */
  document?: string;
  screenshotFolder: string;
}

export const PICTURE = /\.(png|jpe?g|webp)$/i;

export const numberOf = (name: string): number | undefined => (/^\d/.test(name) ? parseInt(name, 10) : undefined);

/** In order of their numbers, so the last is the most recent. */
export function listJourneys(project: Project): Journey[] {
  const home = findConventional(project, 'journeys');
  if (!home) return [];
  const journeys = namesIn(absolutePath(project, home)).flatMap((name): Journey[] => {
    const folder = absolutePath(project, join(home, name));
    const document = findEntry(folder, 'journey.md');
    if (!isFolder(folder) || (!document && numberOf(name) === undefined)) return [];
    const screenshotFolder = relativePath(project, findEntry(folder, 'screenshots') ?? join(folder, 'screenshots'));
    return [
      {
        name: name.normalize('NFC'),
        number: numberOf(name),
        folder: relativePath(project, folder),
        document: document && relativePath(project, document),
        screenshotFolder,
      },
    ];
  });
  return journeys.sort((a, b) => (a.number ?? 0) - (b.number ?? 0) || a.name.localeCompare(b.name));
}

export function findJourneys(journeys: Journey[], wanted: string): Journey[] {
  const name = wanted
    .normalize('NFC')
    .trim()
    .replace(/\/$/, '')
    .replace(/^.*journeys\//, '')
    .toLowerCase();
  if (/^\d+$/.test(name)) return journeys.filter(({ number }) => number === Number(name));
  const exact = journeys.filter((journey) => journey.name.toLowerCase() === name);
  return exact.length > 0
    ? exact
    : journeys.filter((journey) => journey.name.toLowerCase().replace(/^\d+[-_ ]/, '') === name);
}

/** The journeys that a call's `journey` argument names; with none, the most recent. */
export function selectJourneys(journeys: Journey[], wanted?: string): Journey[] {
  if (!wanted) return journeys.slice(-1);
  if (isAll(wanted)) return journeys;
  const found = findJourneys(journeys, wanted);
  if (found.length === 1) return found;
  const names = (list: Journey[]): string =>
    listOf(
      list.map(({ name }) => name),
      30,
    );
  if (found.length > 1) refuse(`"${wanted}" fits several journeys: ${names(found)}. Pass the folder's name.`);
  return refuse(
    `There is no journey "${wanted}". ${journeys.length > 0 ? `The journeys are ${names(journeys)}; or pass "all".` : 'This project has no journeys/ folder with journeys in it.'}`,
  );
}

export const isAll = (wanted?: string): boolean => wanted?.toLowerCase() === 'all';

export function screenshotsOf(project: Project, journey: Journey): string[] {
  const picturesIn = (folder: string, depth: number): string[] =>
    namesIn(absolutePath(project, folder))
      .filter((name) => !name.startsWith('.'))
      .flatMap((name) => {
        const path = `${folder}/${name}`;
        if (isFile(absolutePath(project, path))) return PICTURE.test(name) ? [path] : [];
        return depth > 0 ? picturesIn(path, depth - 1) : [];
      });
  return picturesIn(journey.screenshotFolder, 2);
}
