import type { Finding } from '../../schemas/finding.js';
import type { Status } from '../../schemas/coverage.js';
import type { Run } from '../../schemas/run.js';
import type { Step } from '../code/steps.js';
import type { JourneyDocument } from '../journeys/document.js';
import type { Journey } from '../journeys/journeys.js';
import type { Probe } from '../probe/model.js';
import type { Probed } from './probes.js';
import type { Screen } from '../screens/classify.js';
import type { Attestation, Standing } from '../screens/verdicts.js';
import type { Criterion, Spec } from '../spec/model.js';

export interface JourneyEvidence extends Journey, Omit<JourneyDocument, 'steps'> {
  /** Its status in journey-state.md. */
  status?: string;
  /** The steps that journey.md describes. */
  described: JourneyDocument['steps'];
  testFiles: string[];
  steps: Step[];
  /** Each test as one step. */
  wholeTests: Step[];
  screenshots: string[];
}

/** Everything that the statuses are worked out from. */
export interface Evidence {
  spec: Spec;
  journeys: JourneyEvidence[];
  screens: Map<string, Screen>;
  /** Newest first. */
  runs: Run[];
  /** The files changed since a run that bear on a journey; undefined if the run's code is unknown. */
  changedSince: (run: Partial<Pick<Run, 'sources' | 'volatile'>>, journey?: JourneyEvidence) => string[] | undefined;
  /** For screenshots that no recorded run made: the sources changed since their commit. */
  changedSinceCommit: Map<string, string[]>;
  probes: Probe[];
  attestations: Attestation[];
  sourcesHash: string;
  findings: Finding[];
}

export interface Link {
  step: Step;
  /** The words that matched; absent for an explicit link. */
  words?: string[];
  probed?: Probed;
}

export interface Row extends Standing {
  criterion: Criterion;
  journey?: JourneyEvidence;
  link?: Link;
  /** The captured screen that it rests on, when it rests on no journey. */
  capture?: string;
  screen?: Screen;
  status: Status;
  /** Its step exists, and always fails. */
  isUnwritten?: boolean;
  proof?: 'inspected' | 'run' | 'probed';
  /** What was seen, for any row that falls short of a passing run. */
  reason?: string;
  fix?: string;
  place?: { file: string; line?: number };
}
