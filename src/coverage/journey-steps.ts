import { basename } from 'node:path';
import type { Finding } from '../../schemas/finding.js';
import type { JourneyStep } from '../journeys/document.js';
import { shotName } from '../journeys/timing.js';
import type { Screen } from '../screens/classify.js';
import { objectionTo } from '../screens/expected-states.js';
import type { Criterion } from '../spec/model.js';
import { groupBy } from '../support/lists.js';
import { clip } from '../support/words.js';
import { disabledAt } from '../test-audit/paths.js';
import { finalAssertions, isExistenceOnly } from '../test-audit/reach.js';
import { codeWordsOf, strengthOf, type Step } from '../test-audit/steps.js';
import { keywordsOf } from './keywords.js';
import type { Evidence, JourneyEvidence, Row } from './model.js';
import { screensOf } from './pictures.js';
import { placeOfCode } from './subject.js';

/** A step of journey.md, with what backs it. */
export interface Traced {
  described: JourneyStep;
  step?: Step;
  screen?: Screen;
  /** Why it lacks real screenshot evidence; absent if it has it. */
  problem?: { rule: string; text: string };
}

/** How surely a test step is the one described: by a shared id or screenshot name, by its number, or by its words. */
function affinity(described: JourneyStep, position: number, step: Step, tagsIn: (text: string) => Criterion[]): number {
  const text = described.text.toLowerCase();
  const names = step.screenshots
    .map(({ name }) => shotName(name ?? ''))
    .filter((name) => /[\d_-]/.test(name) || text.includes(`(${name})`) || text.includes(`${name}.png`));
  if (names.some((name) => name.length > 2 && text.includes(name))) return 100;
  if (tagsIn(described.text).some((criterion) => step.labels.some((label) => tagsIn(label).includes(criterion))))
    return 90;
  const own = keywordsOf(
    [...step.labels, ...step.labels.flatMap(tagsIn).map((criterion) => criterion.text), codeWordsOf(step)].join(' '),
  );
  const words = [...keywordsOf(described.text).keys()];
  const shared = words.filter((stem) => own.has(stem)).length;
  const isNumbered = step.labels.some((label) => new RegExp(`^\\W*step\\s*0*${position}\\b`, 'i').test(label));
  return (
    (isNumbered ? 50 : 0) +
    (shared >= Math.min(2, Math.ceil(words.length / 2)) ? shared + shared / (words.length + 1) : 0)
  );
}

export function traceJourney(
  evidence: Evidence,
  journey: JourneyEvidence,
  claims: Row[],
  tagsIn: (text: string) => Criterion[],
): Traced[] {
  const candidates = journey.described
    .flatMap((described, index) =>
      journey.steps.map((step) => ({ described, step, score: affinity(described, index + 1, step, tagsIn) })),
    )
    .filter(({ score }) => score > 0);
  const chosen = new Map<JourneyStep, Step>();
  const ranked = candidates.sort((a, b) => b.score - a.score);
  for (const { described, step } of ranked)
    if (!chosen.has(described) && ![...chosen.values()].includes(step)) chosen.set(described, step);
  // One test step may do what journey.md tells in two.
  for (const { described, step, score } of ranked)
    if (!chosen.has(described) && score >= 2.5) chosen.set(described, step);

  return journey.described.map((described): Traced => {
    const step = chosen.get(described);
    if (!step || disabledAt(step.test) || strengthOf(step).unwritten)
      return {
        described,
        problem: { rule: 'step-untested', text: step ? 'its test step does not run' : 'no test step does it' },
      };
    const screen = screensOf(evidence, { step, journey }).at(-1);
    if (!screen?.reading)
      return { described, step, problem: { rule: 'step-no-screenshot', text: 'it has no readable screenshot' } };
    const purposes = [
      described.text,
      ...claims
        .filter((claim) => claim.link?.step === step || claim.screen === screen)
        .map(({ criterion }) => criterion.text),
    ];
    const objections = purposes.map((purpose) => objectionTo(purpose, screen));
    return {
      described,
      step,
      screen,
      problem: objections.every(Boolean)
        ? { rule: 'step-contradicted', text: `${basename(screen.file)} ${objections[0]}` }
        : undefined,
    };
  });
}

/** Why a journey stops short of its outcome; undefined if it gets there. */
export function shortfallOf(journey: JourneyEvidence, traced: Traced[]): string | undefined {
  const last = traced.at(-1);
  if (last?.problem && last.problem.rule !== 'step-no-screenshot') return `for its last step, ${last.problem.text}`;
  const step = last?.step ?? journey.steps.findLast(({ events }) => events.some(({ kind }) => kind !== 'screenshot'));
  if (!step) return 'it has no test';
  const { weakness } = strengthOf(step);
  if (weakness) return `its last step ${weakness}`;
  const final = finalAssertions(step.test).filter((assertion) => step.events.includes(assertion));
  return final.length > 0 && final.every(isExistenceOnly)
    ? 'its last step checks only that an element is there'
    : undefined;
}

export function stepFindings(journey: JourneyEvidence, traced: Traced[]): Finding[] {
  const file = journey.document;
  const skipped = [...groupBy(traced, ({ described }) => described.phase)].filter(
    ([phase, steps]) => phase && steps.every(({ step }) => !step),
  );
  const findings = traced.flatMap(({ described, step, problem }, index): Finding[] => {
    if (!problem || skipped.some(([phase]) => phase === described.phase)) return [];
    // That no step matches is a guess from words; the other faults are seen.
    const fix = step
      ? 'Make the step work, and take its screenshot after its check.'
      : `Write it, or if it exists, title it "Step ${index + 1}" or name its screenshot in journey.md.`;
    return [
      {
        rule: problem.rule,
        severity: problem.rule === 'step-contradicted' ? 'error' : 'warning',
        ...(step ? placeOfCode(step.at) : { file, line: described.line }),
        message: `Step ${index + 1} claims "${clip(described.text, 70)}", but ${problem.text}.`,
        fix,
      },
    ];
  });
  return [
    ...skipped.map(([phase, [first]]): Finding => ({
      rule: 'phase-skipped',
      severity: 'error',
      file,
      line: first.described.line,
      message: `The test does none of "${phase}".`,
      fix: 'Extend the test through this phase.',
    })),
    ...findings,
  ];
}
