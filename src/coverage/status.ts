import { basename } from 'node:path';
import { disabledAt } from '../code/paths.js';
import { strengthOf } from '../code/steps.js';
import type { Place } from '../code/syntax.js';
import { clip, listOf, oneLine } from '../project/words.js';
import type { Screen } from '../screens/classify.js';
import { objectionTo } from '../screens/expected-states.js';
import type { Criterion } from '../spec/model.js';
import type { Evidence, JourneyEvidence, Link, Row } from './model.js';
import { picturesOf } from './pictures.js';
import { survivalOf } from './probes.js';
import { latestResults } from './results.js';

interface Subject {
  evidence: Evidence;
  criterion: Criterion;
  journey: JourneyEvidence;
  link: Link;
  /** The step's pictures; the last shows its outcome. */
  screens: Screen[];
}

type Ruling = Pick<Row, 'status' | 'reason' | 'fix' | 'proof'> & Partial<Pick<Row, 'place' | 'screen'>>;

export const placeOfCode = ({ module, span }: Place): { file: string; line: number } => ({
  file: module.file,
  line: span.line,
});
const shortPlace = (place: Place): string => `${basename(place.module.file)}:${place.span.line}`;

function missingScreenshot({ link: { step }, screens }: Subject): Ruling | undefined {
  const last = screens.at(-1);
  if (last?.reading) return undefined;
  const named = step.screenshots.at(-1)?.name?.split('/').at(-1);
  const reason = last
    ? `${basename(last.file)} is unreadable: ${last.problem}`
    : named
      ? `the screenshot "${named}" that ${shortPlace(step.at)} names is not in the journey's screenshots`
      : `the step at ${shortPlace(step.at)} takes no screenshot`;
  return {
    status: 'MISSING SCREENSHOT',
    reason,
    fix: named
      ? 'Run the journey again with run-ui-tests.'
      : 'Take a named screenshot at the end of the step, then run-ui-tests.',
  };
}

function failing({ evidence, journey, link: { step } }: Subject): Ruling | undefined {
  const latest = latestResults(step.test, journey, evidence.runs);
  const fix = 'Make the test run and pass, then run-ui-tests.';
  if (disabledAt(step.test)) return { status: 'FAILING', reason: 'its test is switched off', fix };
  if (!latest) return undefined;
  const { run, results } = latest;
  const failed = results.find(({ status, expectedFailure }) => status === 'failed' || expectedFailure);
  const place = failed?.failure?.file ? { place: { file: failed.failure.file, line: failed.failure.line } } : {};
  if (failed)
    return {
      status: 'FAILING',
      reason: `its test failed: ${clip(oneLine(failed.failure?.message ?? 'it is marked as expected to fail'), 200)}`,
      fix,
      ...place,
    };
  // A test skipped in one browser and passed in another did run.
  if (results.some(({ status }) => status === 'passed')) return undefined;
  if (results.length > 0) return { status: 'FAILING', reason: 'its test was skipped in the latest run', fix };
  return evidence.changedSince(run, journey)?.length === 0
    ? { status: 'FAILING', reason: `its test did not run in the latest run (${clip(run.summary, 160)})`, fix }
    : undefined;
}

function contradicted({ criterion, link: { step }, screens }: Subject): Ruling | undefined {
  // Earlier pictures may show the way there, such as a list before it is filled; an error is never on the way.
  const counts = ({ state, attested }: Screen, index: number): boolean =>
    index === screens.length - 1 || attested !== undefined || state === 'error' || state === 'placeholder';
  const screen = screens.filter(counts).findLast((candidate) => objectionTo(criterion.text, candidate));
  if (!screen) return undefined;
  const { weakness, at } = strengthOf(step);
  const also = weakness && at ? `, and ${shortPlace(at)} ${weakness}` : '';
  return {
    status: 'CONTRADICTED',
    screen,
    place: { file: screen.file },
    reason: `${basename(screen.file)} ${objectionTo(criterion.text, screen)}${also}`,
    fix: 'Make the feature work, and have the step assert its real result before the screenshot.',
  };
}

function weak({ link: { step, probed } }: Subject): Ruling | undefined {
  const [survivor] = probed?.survived ?? [];
  if (survivor && !strengthOf(step).weakness)
    return {
      status: 'WEAK TEST',
      reason: survivalOf(survivor),
      fix: 'Assert something that only the action can bring about, then probe-tests.',
    };
  const { weakness, at = step.at } = strengthOf(step);
  return weakness
    ? {
        status: 'WEAK TEST',
        place: placeOfCode(at),
        reason: `${shortPlace(at)} ${weakness}`,
        fix: 'Assert the result itself, unconditionally; audit-tests shows a rewrite.',
      }
    : undefined;
}

function freshness({ evidence, journey, link: { step, probed }, screens }: Subject): Ruling {
  const fix = `run-ui-tests {"journey":"${journey.name}"}`;
  const stale = (changed: string[], what: string): Ruling => ({
    status: 'STALE',
    reason: `${listOf(changed, 3)} changed after ${what}`,
    fix,
  });
  const inspected = (reason: string, remedy = fix): Ruling => ({
    status: 'COVERED',
    proof: 'inspected',
    reason,
    fix: remedy,
  });
  const latest = latestResults(step.test, journey, evidence.runs);
  const sinceRun = latest && evidence.changedSince(latest.run, journey);
  if (sinceRun?.length) return stale(sinceRun, 'the latest run');

  const screen = screens.at(-1);
  const maker = screen && evidence.runs.find((run) => run.screenshots[screen.file] === screen.hash);
  const sincePicture = maker
    ? evidence.changedSince(maker, journey)
    : evidence.changedSinceCommit.get(screen?.file ?? '');
  if (screen && sincePicture?.length) return stale(sincePicture, `${basename(screen.file)} was made`);

  if (!latest || !sinceRun || latest.results.length === 0)
    return inspected('no passing run of the current code is recorded');
  if (latest.run.broken) return inspected('its test passed in a run that failed outside the tests');
  const build = evidence.runs.find(({ kind }) => kind === 'build');
  if (build?.verdict === 'fail' && evidence.changedSince(build)?.length === 0)
    return inspected('the current code does not build', 'build-app');
  if (!maker && !sincePicture) return inspected(`${basename(screen?.file ?? '')} was not made by a recorded run`);
  if (screen?.needsLook)
    return inspected(`the text in ${basename(screen.file)} could not be read`, 'Look at it, then record-verdict.');
  return { status: 'COVERED', proof: probed?.caught.length ? 'probed' : 'run' };
}

/** The status of one criterion on the evidence of one step. */
export function rowFor(evidence: Evidence, criterion: Criterion, journey: JourneyEvidence, link: Link): Row {
  const place = placeOfCode(link.step.at);
  if (strengthOf(link.step).unwritten)
    return {
      criterion,
      journey,
      status: 'MISSING TEST',
      isUnwritten: true,
      place,
      reason: `the step at ${shortPlace(link.step.at)} is not written yet: it always fails`,
      fix: 'Write the step.',
    };
  const screens = picturesOf(link.step, journey, evidence.runs).flatMap((file) => evidence.screens.get(file) ?? []);
  const subject = { evidence, criterion, journey, link, screens };
  const ruling =
    missingScreenshot(subject) ?? failing(subject) ?? contradicted(subject) ?? weak(subject) ?? freshness(subject);
  return { criterion, journey, link, screen: screens.at(-1), place, ...ruling };
}
