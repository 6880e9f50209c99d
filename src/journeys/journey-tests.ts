import { dirname } from 'node:path';
import { absolutePath, type Project } from '../project/project.js';
import { readText, statOf } from '../project/read.js';
import { NameFinder } from '../spec/tags.js';
import { LIMITS } from '../support/limits.js';
import { slug } from '../support/words.js';
import { declaresTests, hasTestPath, isCode, isSwift } from '../syntax/test-files.js';
import { listJourneys, type Journey } from './journeys.js';

export interface OwnTests {
  files: string[];
  classes: { name: string; file: string }[];
}

function sourceOf(project: Project, file: string): string {
  const path = absolutePath(project, file);
  try {
    return (statOf(path)?.size ?? 0) > LIMITS.sourceBytes ? '' : readText(path);
  } catch {
    return '';
  }
}

/** A file may hold the classes of several journeys; each then names its own. */
function classesIn(text: string): { name: string; body: string }[] {
  const starts = [...text.matchAll(/^[ \t]*(?:@\w+\s+)*(?:(?:final|public|open)\s+)*class\s+([\p{L}\p{N}_]+)\s*:/gmu)];
  return starts
    .map((match, index) => ({ name: match[1] ?? '', body: text.slice(match.index, starts[index + 1]?.index) }))
    .filter(({ body }) => /\bfunc\s+test/.test(body));
}

/** Returns a function giving a journey's test files: those in its folder, and those elsewhere that name it. */
export function journeyTestFinder(project: Project, files: string[]): (journey: Journey) => OwnTests {
  const journeys = listJourneys(project);
  const finder = new NameFinder<string>();
  const byFolder = new Map(journeys.map((journey) => [journey.folder, journey.name]));
  const own = new Map(journeys.map(({ name }): [string, OwnTests] => [name, { files: [], classes: [] }]));
  for (const { name, number } of journeys) if (number !== undefined && /\p{L}/u.test(name)) finder.add(name, name);
  const folderOwner = (path: string): string | undefined =>
    byFolder.get(path) ?? (path === '.' ? undefined : folderOwner(dirname(path)));
  const named = (text: string): string[] => {
    const declared = /\bjourney(?:Name)?\b[^"'`\n]*(?:\n[^"'`\n]*)??["'`]([^"'`\n]+)["'`]/.exec(text)?.[1] ?? '';
    const exact = journeys.find(({ name }) => slug(name, 300) === slug(declared, 300));
    if (exact) return [exact.name];
    // A journey mentioned in passing in a comment is not the file's own.
    const quoted = text.match(/(["'`]).*?\1|^\W*journey:?\s.*/gim) ?? [];
    return [
      ...new Set(quoted.filter((part) => /\d/.test(part)).flatMap((part) => finder.find(part).map(({ item }) => item))),
    ];
  };

  /** Journey001Tests and FirstLaunchUITests both belong to 001-first-launch. */
  const namesakes = (className: string): string[] => {
    const letters = (text: string): string => text.toLowerCase().replace(/journey|(ui)?tests?$|[^\p{L}]/gu, '');
    const number = Number(/Journey_?(\d+)/.exec(className)?.[1]);
    const fitting = journeys.filter((journey) =>
      Number.isNaN(number) ? letters(journey.name) === letters(className) : journey.number === number,
    );
    return fitting.length === 1 ? fitting.map(({ name }) => name) : [];
  };

  for (const file of journeys.length > 0
    ? files.filter((path) => isCode(path) && (hasTestPath(path) || isSwift(path)))
    : []) {
    const text = sourceOf(project, file);
    if (!declaresTests(file, text)) continue;
    const placed = folderOwner(file) ?? finder.find(file)[0]?.item;
    const classes = isSwift(file) ? classesIn(text) : [];
    const ownersOf = (body: string): string[] =>
      placed ? [placed] : named(body).length > 0 ? named(body) : classes.length > 1 ? [] : named(text);
    const isUiTest = /UI ?Tests/.test(file) || text.includes('XCUIApplication');
    const owned = classes.flatMap(({ name, body }) =>
      (ownersOf(body).length === 0 && isUiTest ? namesakes(name) : ownersOf(body)).map((owner) => ({ owner, name })),
    );
    for (const { owner, name } of owned) own.get(owner)?.classes.push({ name, file });
    for (const owner of new Set(classes.length > 0 ? owned.map(({ owner }) => owner) : ownersOf(text)))
      own.get(owner)?.files.push(file);
  }
  return ({ name }) => own.get(name) ?? { files: [], classes: [] };
}
