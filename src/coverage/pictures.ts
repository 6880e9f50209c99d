import type { Run } from '../../schemas/run.js';
import type { Step } from '../code/steps.js';
import { shotName } from '../journeys/timing.js';
import { escapeRegExp, slug } from '../project/words.js';
import type { JourneyEvidence } from './model.js';

const withoutIndex = (name: string): string => name.replace(/^\d+[-_]/, '');

/** The files that fit a name from test code. Helpers add a time or a running number, and may tidy the name. */
function filesNamed(name: string, files: string[]): string[] {
  const wanted = shotName(name);
  if (!/[\p{L}\p{N}]{2}/u.test(wanted.replace(/^t\*m\*s/, ''))) return [];
  const pattern = new RegExp(`^${wanted.split('*').map(escapeRegExp).join('.*')}$`);
  const tests: ((file: string) => boolean)[] = [
    (file) =>
      pattern.test(shotName(file)) ||
      pattern.test(
        file
          .split('/')
          .at(-1)
          ?.replace(/\.\w+$/, '')
          .toLowerCase() ?? '',
      ),
    (file) =>
      [shotName(file), withoutIndex(shotName(file))].some((candidate) => slug(candidate, 300) === slug(wanted, 300)),
  ];
  return tests.map((fits) => files.filter(fits)).find((found) => found.length > 0) ?? [];
}

/** A step's screenshot files, in the order taken. Where one name has several, those of the latest run that made any are meant. */
export function picturesOf(step: Step, journey: JourneyEvidence, runs: Run[]): string[] {
  return step.screenshots.flatMap(({ name }) => {
    const files = name ? filesNamed(name, journey.screenshots) : [];
    const run =
      files.length > 1 ? runs.find(({ screenshots }) => files.some((file) => file in screenshots)) : undefined;
    return run ? files.filter((file) => file in run.screenshots) : files;
  });
}
