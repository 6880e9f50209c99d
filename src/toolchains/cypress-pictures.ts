import { basename, resolve } from 'node:path';
import { isFile, readText, statOf } from '../project/read.js';
import { pictureEvents } from '../recording/pictures.js';
import type { ReportedTest } from '../results/report.js';
import { maxBy } from '../support/lists.js';
import { slug } from '../support/words.js';

/** Mocha's JUnit reporter puts a test's own title in `classname`, and the title with its suites in `name`. */
const titlesOf = ({ path }: ReportedTest): string[] => path.map((title) => slug(title, 300));

/** The test in whose source `cy.screenshot('name')` stands: the one whose title comes last before it. */
function takerOf(name: string, tests: ReportedTest[], source: string): ReportedTest | undefined {
  const call = [...source.matchAll(/\.screenshot\(\s*['"`]([^'"`]+)/g)].find(
    ([, given = '']) => basename(given) === name,
  );
  if (!call) return undefined;
  const startOf = ({ path }: ReportedTest): number =>
    Math.max(...path.map((title) => source.lastIndexOf(title, call.index)));
  return maxBy(
    tests.filter((test) => startOf(test) >= 0),
    startOf,
  );
}

/** Cypress saves pictures in a folder named after the spec file, under the name given or else the test's titles. */
export function addCypressPictures(tests: ReportedTest[], pictures: string[], folder: string): void {
  const inOrder = pictures.toSorted((a, b) => (statOf(a)?.mtimeMs ?? 0) - (statOf(b)?.mtimeMs ?? 0));
  for (const picture of inOrder) {
    const ofSpec = tests.filter(({ file }) => file && picture.includes(`/${basename(file)}/`));
    const spec = resolve(folder, ofSpec[0]?.file ?? '');
    const name = basename(picture, '.png').replace(/( \((failed|attempt \d+|\d+)\))+$/, '');
    const test =
      ofSpec.find((other) => titlesOf(other).includes(slug(name, 300))) ??
      (isFile(spec) ? takerOf(name, ofSpec, readText(spec)) : undefined);
    if (test) test.events = [...(test.events ?? []), ...pictureEvents([picture])];
  }
}
