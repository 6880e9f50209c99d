import { basename } from 'node:path';
import type { Run, TestCase } from '../../schemas/run.js';
import { objectionTo } from '../screens/expected-states.js';
import type { Criterion } from '../spec/model.js';
import { groupBy, uniqueBy } from '../support/lists.js';
import { listOf } from '../support/words.js';
import type { Evidence, Row } from './model.js';

export interface Captured {
  run: Run;
  /** The screen itself, then its checks. */
  results: [TestCase, ...TestCase[]];
}

/** The latest capture of each screen. */
export const latestCaptures = (runs: Run[]): Captured[] =>
  uniqueBy(
    runs
      .filter(({ kind }) => kind === 'capture')
      .flatMap((run) => [...groupBy(run.tests, ({ path }) => path[0]).values()].map((results) => ({ run, results }))),
    ({ results }) => results[0].path[0],
  );

function rowOf(evidence: Evidence, criterion: Criterion, { run, results: [own] }: Captured, checks: TestCase[]): Row {
  const screen = own.screenshot ? evidence.screens.get(own.screenshot) : undefined;
  const base = {
    criterion,
    screen,
    capture: own.path[0],
    fix: `capture-screens ${JSON.stringify({ only: [own.path[0]?.replace(/-dark$/, '')] })}`,
  };
  const failed =
    [own, ...checks].find(({ status }) => status === 'failed') ?? checks.find(({ status }) => status === 'skipped');
  const changed = evidence.changedSince(run);
  if (!failed && (!screen?.reading || screen.hash !== run.screenshots[screen.file]))
    return {
      ...base,
      status: 'MISSING SCREENSHOT',
      reason: `the capture of ${base.capture} is missing or was replaced`,
    };
  if (failed)
    return {
      ...base,
      status: 'FAILING',
      reason: `on ${base.capture}: ${failed.failure?.message ?? 'its check did not run'}`,
    };
  const objection = screen && objectionTo(criterion.text, screen);
  if (objection)
    return {
      ...base,
      status: 'CONTRADICTED',
      place: { file: screen.file },
      reason: `${basename(screen.file)} ${objection}`,
    };
  if (checks.length === 0)
    return {
      ...base,
      status: 'WEAK TEST',
      reason: `${base.capture} was captured with no check for it`,
      fix: 'Declare a check, or look at the picture and record-verdict.',
    };
  if (changed?.length)
    return { ...base, status: 'STALE', reason: `${listOf(changed, 3)} changed after ${base.capture} was captured` };
  return run.broken || !changed || screen?.needsLook
    ? {
        ...base,
        status: 'COVERED',
        proof: 'inspected',
        reason: 'it was checked on an app that proofloop did not build and start, or whose text it cannot read',
      }
    : { ...base, status: 'COVERED', proof: 'run' };
}

/** The rows that capture-screens gives the criteria that its screens and checks are tagged with. */
export function captureRows(evidence: Evidence, tagsIn: (text: string) => Criterion[]): Row[] {
  return latestCaptures(evidence.runs).flatMap((captured) => {
    const tagged = captured.results.flatMap((result) =>
      (result.criteria ?? []).flatMap(tagsIn).map((criterion) => ({ criterion, result })),
    );
    return [...groupBy(tagged, ({ criterion }) => criterion)].map(([criterion, list]) =>
      rowOf(
        evidence,
        criterion,
        captured,
        list.map(({ result }) => result).filter(({ path }) => path.length > 1),
      ),
    );
  });
}
