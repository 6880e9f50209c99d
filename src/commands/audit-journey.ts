import { errorsIn, type Finding } from '../../schemas/finding.js';
import type { Outcome } from '../../schemas/result.js';
import { coverageOf } from '../coverage/coverage.js';
import { shortfallOf, stepFindings, traceJourney, type Traced } from '../coverage/journey-steps.js';
import type { JourneyEvidence, Row } from '../coverage/model.js';
import { auditReviews } from '../journeys/review-audit.js';
import type { Context, Project } from '../project/project.js';
import { plural } from '../support/words.js';
import { tagFinder } from '../spec/tags.js';
import { gatherEvidence, type Gathered } from '../evidence/gather.js';

export interface JourneyAudit {
  journey: JourneyEvidence;
  traced: Traced[];
  reachesOutcome: boolean;
  reviewRounds: number;
  visiblyChanged?: boolean;
  findings: Finding[];
}

export async function auditJourneys(project: Project, evidence: Gathered, claims: Row[]): Promise<JourneyAudit[]> {
  const tagsIn = tagFinder(evidence.spec.criteria);
  const audits: JourneyAudit[] = [];
  for (const journey of evidence.scope ?? evidence.journeys) {
    const traced = traceJourney(
      evidence,
      journey,
      claims.filter((claim) => claim.journey === journey),
      tagsIn,
    );
    const shortfall = shortfallOf(journey, traced);
    const {
      findings: reviews,
      rounds,
      visiblyChanged,
    } = await auditReviews(project, journey, journey.status === 'polished');
    const findings = stepFindings(journey, traced);
    if (traced.length === 0)
      findings.push({
        rule: 'no-steps',
        severity: 'warning',
        file: journey.document ?? journey.folder,
        message: journey.problem ?? 'No steps were found.',
        fix: 'List them, numbered, under "## Steps" in journey.md.',
      });
    if (shortfall) {
      const isGuess = /only that an element|no test step does it/.test(shortfall);
      findings.push({
        rule: 'outcome-not-reached',
        severity: isGuess ? 'warning' : 'error',
        file: journey.testFiles[0] ?? journey.folder,
        message: `${journey.name} does not reach its outcome: ${shortfall}.`,
        fix: 'Complete the action, and assert what it produced.',
      });
    }
    audits.push({
      journey,
      traced,
      reachesOutcome: !shortfall,
      reviewRounds: rounds,
      visiblyChanged,
      findings: [...findings, ...reviews],
    });
  }
  return audits;
}

interface JourneyRow extends Pick<JourneyAudit, 'reachesOutcome' | 'reviewRounds' | 'visiblyChanged'> {
  name: string;
  steps: number;
  tested: number;
  pictured: number;
}

export async function auditJourney(
  args: { journey?: string },
  context: Context,
): Promise<Outcome<{ journeys: JourneyRow[] }>> {
  const evidence = await gatherEvidence(context, args.journey);
  const audits = await auditJourneys(context.project, evidence, coverageOf(evidence, evidence.scope).claims);
  if (audits.length === 0)
    return {
      verdict: 'unverified',
      summary: 'There are no journeys to audit.',
      findings: [],
      journeys: [],
      next: 'collect-evidence',
    };
  const findings = audits.flatMap((audit) => audit.findings);
  const steps = audits.flatMap(({ traced }) => traced);
  const backed = steps.filter(({ problem }) => !problem).length;
  const [worst] = errorsIn(findings);
  const isWhole =
    backed === steps.length && audits.every(({ traced, reachesOutcome }) => traced.length > 0 && reachesOutcome);
  return {
    verdict: worst ? 'fail' : isWhole ? 'pass' : 'unverified',
    summary: `${worst ? `${worst.message} ` : ''}${backed} of ${plural(steps.length, 'step')} have a test and a real screenshot.`,
    findings,
    journeys: audits.map(({ journey, traced, reachesOutcome, reviewRounds, visiblyChanged }) => ({
      name: journey.name,
      steps: traced.length,
      tested: traced.filter(({ step }) => step).length,
      pictured: traced.filter(({ problem }) => !problem).length,
      reachesOutcome,
      reviewRounds,
      visiblyChanged,
    })),
    next: audits.some((audit) => audit.journey.status === 'polished' && errorsIn(audit.findings).length > 0)
      ? `downgrade-journey ${JSON.stringify({ journey: args.journey })}`
      : undefined,
  };
}
