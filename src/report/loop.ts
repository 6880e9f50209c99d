import { z } from 'zod';
import { reviewFiles } from '../journeys/reviews.js';
import type { Project } from '../project/project.js';
import { loadRecord, storeJson } from '../project/store.js';
import { hashOf } from '../support/hash.js';
import type { Assessment } from './model.js';

const scoreSchema = z.object({ done: z.number(), total: z.number() });
const iterationSchema = z.object({
  at: z.string(),
  fingerprint: z.string(),
  gaps: z.array(z.string()),
  scores: z.object({ features: scoreSchema, criteria: scoreSchema }),
  decision: z.enum(['complete', 'continue', 'escalate']),
});
export type Iteration = z.infer<typeof iterationSchema>;

/** Oldest first. A report on one journey has a loop of its own. */
const loopsSchema = z.array(z.object({ scope: z.string(), iterations: z.array(iterationSchema) }));

const FILE = 'loops.json';

export interface Loop {
  iterations: Iteration[];
  current: Iteration;
  /** False when nothing was changed or rerun since the last report. */
  isNew: boolean;
  /** Why it escalates, if it does. */
  cause?: string;
}

/** Everything that an agent can change or rerun. Statuses and logs are left out: writing them is no progress. */
function fingerprintOf(project: Project, { evidence, mocks }: Assessment): string {
  const journeys = evidence.journeys.map((journey) => [
    journey.coverage,
    journey.described,
    reviewFiles(project, journey),
  ]);
  const pictures = [...evidence.screens.values(), ...mocks].map(({ hash }) => hash);
  return hashOf(
    JSON.stringify([
      evidence.sourcesHash,
      evidence.runs[0]?.id,
      evidence.attestations.length,
      ...evidence.storedLinks,
      evidence.spec.criteria.map(({ id, text }) => id + text),
      journeys,
      pictures,
    ]),
  );
}

export const closedBy = (iteration: Iteration, before?: Iteration): string[] =>
  before?.gaps.filter((gap) => !iteration.gaps.includes(gap)) ?? [];

/** Hold the files lock. */
export function advanceLoop(project: Project, assessment: Assessment, startsAfresh: boolean): Loop {
  const scope = assessment.evidence.scope?.[0]?.name ?? 'all';
  const loops = loadRecord(project, FILE, loopsSchema) ?? [];
  const fingerprint = fingerprintOf(project, assessment);
  let loop = loops.findLast((other) => other.scope === scope);
  const last = loop?.iterations.at(-1);
  const isNew = startsAfresh || last?.fingerprint !== fingerprint;
  if (!loop || startsAfresh || (isNew && last?.decision === 'complete')) loops.push((loop = { scope, iterations: [] }));
  const { iterations } = loop;
  if (!isNew) iterations.pop();

  const current: Iteration = {
    at: isNew || !last ? new Date().toISOString() : last.at,
    fingerprint,
    gaps: assessment.gaps.map(({ key }) => key),
    scores: assessment.scores,
    decision: 'continue',
  };
  iterations.push(current);
  const isStuck =
    iterations.length > 2 &&
    iterations
      .slice(-2)
      .every((iteration) => closedBy(iteration, iterations[iterations.indexOf(iteration) - 1]).length === 0);
  const isDone = current.gaps.length === 0 && assessment.checks.every(({ verdict }) => verdict === 'pass');
  const limit = project.config.loop.maxIterations;
  const cause = isDone
    ? undefined
    : isStuck
      ? 'two iterations in a row closed no gap'
      : iterations.length >= limit
        ? `the limit of ${limit} iterations is reached`
        : undefined;
  current.decision = isDone ? 'complete' : cause ? 'escalate' : 'continue';
  storeJson(project, FILE, loops);
  return { iterations, current, isNew, cause };
}
