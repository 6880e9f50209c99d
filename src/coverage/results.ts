import type { Run, TestCase } from '../../schemas/run.js';
import type { Test } from '../code/model.js';
import { groupBy } from '../project/lists.js';
import { oncePer } from '../project/once.js';
import { escapeRegExp } from '../project/words.js';
import type { JourneyEvidence } from './model.js';

const WILDCARD = /\*|%[sdifjop#]|\$\w+/;

function isResultOf(test: Test, result: TestCase): boolean {
  const { file, language } = test.at.module;
  const [name = '', suite] = test.path.toReversed();
  const reported = result.path.at(-1) ?? '';
  if (language === 'swift')
    return (
      reported.replace(/\(.*\)$/, '') === name &&
      (result.path.length < 2 ||
        result.path.some((part) => part.split('.').at(-1) === suite) ||
        !name.startsWith('test'))
    );
  if (
    result.file
      ? result.file !== file
      : result.path.length > 1 && /\.[cm]?[jt]sx?$/.test(result.path[0] ?? '') && !file.endsWith(result.path[0] ?? '')
  )
    return false;
  const pattern = test.path.map((part) => part.split(WILDCARD).map(escapeRegExp).join('.*')).join('(?: › | > | )');
  return (
    new RegExp(`(^|› )${pattern}$`).test(result.path.join(' › ')) ||
    (result.file === file && result.line === test.at.span.line && reported === name)
  );
}

const resultsByFile = oncePer(({ tests }: Run) =>
  groupBy(tests, ({ file }) => (file?.endsWith('.swift') ? undefined : file)),
);

function candidatesIn(run: Run, file: string): TestCase[] {
  const index = resultsByFile(run);
  return [...(index.get(file) ?? []), ...(index.get(undefined) ?? [])];
}

/** The latest run that ran a test or was meant to, and its results: one for each browser or row of data. */
export function latestResults(
  test: Test,
  journey: JourneyEvidence,
  runs: Run[],
): { run: Run; results: TestCase[] } | undefined {
  for (const run of runs) {
    if (run.kind !== 'test') continue;
    const results = candidatesIn(run, test.at.module.file).filter((result) => isResultOf(test, result));
    if (results.length > 0 || run.scope === 'all' || run.scope === journey.name) return { run, results };
  }
  return undefined;
}
