import { statusSchema } from '../../schemas/coverage.js';
import type { Finding } from '../../schemas/finding.js';
import { groupBy, maxBy } from '../project/lists.js';
import { clip } from '../project/words.js';
import type { Criterion } from '../spec/model.js';
import { tagFinder } from '../spec/tags.js';
import { withAttestation } from './attested.js';
import { captureRows } from './captures.js';
import { linkFinder } from './links.js';
import { mapCriteria, type Mapping } from './mapping.js';
import type { Evidence, JourneyEvidence, Row } from './model.js';
import { probeFindings } from './probes.js';
import { rowFor } from './status.js';

export interface Coverage {
  /** One for each criterion in scope, in the spec's order. */
  rows: Row[];
  /** Each journey's own row for each criterion that it maps or drops. */
  claims: Row[];
  findings: Mapping['findings'];
}

const PROOFS = [undefined, 'inspected', 'run', 'probed'];
const progressOf = ({ status, proof }: Row): number => statusSchema.options.indexOf(status) + PROOFS.indexOf(proof);

/** Evidence against a criterion is never outweighed; otherwise its best evidence stands. */
function decisive(rows: Row[]): Row | undefined {
  return (
    rows.find(({ status }) => status === 'FAILING') ??
    rows.find(({ status }) => status === 'CONTRADICTED') ??
    maxBy(rows, progressOf)
  );
}

export const isProved = ({ status, proof }: Row): boolean => status === 'COVERED' && proof !== 'inspected';

/** `scope` limits the rows to what those journeys map or drop. */
export function coverageOf(evidence: Evidence, scope?: JourneyEvidence[]): Coverage {
  const { criteria } = evidence.spec;
  const mapping = mapCriteria(criteria, evidence.journeys);
  const tagsIn = tagFinder(criteria);
  const linksOf = linkFinder(criteria, tagsIn);
  const captured = groupBy(captureRows(evidence, tagsIn), ({ criterion }) => criterion);
  const inScope = (journey: JourneyEvidence): boolean => !scope || scope.includes(journey);

  const links = [...mapping.journeysOf].flatMap(([criterion, journeys]) =>
    journeys
      .filter(inScope)
      .flatMap((journey) => linksOf(criterion, journey).map((link) => ({ ...link, criterion, journey }))),
  );
  const probed = probeFindings(evidence.probes, links, criteria);
  const linksFor = groupBy(links, ({ criterion }) => criterion);
  const claimOf = (criterion: Criterion, journey: JourneyEvidence): Row =>
    decisive(
      (linksFor.get(criterion) ?? [])
        .filter((link) => link.journey === journey)
        .map((link) => rowFor(evidence, criterion, journey, { ...link, probed: probed.get(link) })),
    ) ?? {
      criterion,
      journey,
      status: 'MISSING TEST',
      place: { file: journey.testFiles[0] ?? journey.folder },
      reason:
        journey.testFiles.length > 0
          ? `no test step of ${journey.name} exercises it`
          : `${journey.name} has no test file`,
      fix: `Add a step that does it and checks the result, with ${criterion.id} in its title.`,
    };
  const uncovered = (criterion: Criterion): Row => ({
    criterion,
    status: 'UNCOVERED',
    place: { file: criterion.file, line: criterion.line },
    reason: 'no journey maps it',
    fix: "List it in a journey's Spec Coverage, with a test step and a screenshot.",
  });

  const claims: Row[] = [];
  const rows = criteria.flatMap((criterion) => {
    const mapped = (mapping.journeysOf.get(criterion) ?? [])
      .filter(inScope)
      .map((journey) => claimOf(criterion, journey));
    const dropped = (mapping.droppedBy.get(criterion) ?? []).filter(inScope).map((journey): Row => ({
      ...uncovered(criterion),
      journey,
      reason: 'it is left out of Spec Coverage, and no journey maps it',
    }));
    const attested = (row: Row): Row => withAttestation(evidence, row);
    claims.push(...[...mapped, ...dropped].map(attested));
    if (scope && mapped.length + dropped.length === 0) return [];
    return attested(decisive([...mapped, ...(captured.get(criterion) ?? [])]) ?? uncovered(criterion));
  });
  return {
    rows,
    claims,
    findings: mapping.findings.filter(({ journey }) => !scope || scope.some(({ name }) => name === journey)),
  };
}

/** The claim and the evidence against it, in one sentence. */
export function sentenceOf({ criterion, status, reason }: Row): string {
  const text = clip(criterion.text.replace(/[.。]$/, ''), 110);
  return status === 'UNCOVERED'
    ? `${criterion.id} requires "${text}", but ${reason}.`
    : `${criterion.id} claims "${text}", but ${reason?.replace(/\.$/, '')}.`;
}

const GRAVITY = [
  'CONTRADICTED',
  'FAILING',
  'WEAK TEST',
  'MISSING TEST',
  'MISSING SCREENSHOT',
  'UNCOVERED',
  'STALE',
  'COVERED',
];

export const worstRowsFirst = (rows: Row[]): Row[] =>
  rows.toSorted((a, b) => GRAVITY.indexOf(a.status) - GRAVITY.indexOf(b.status) || progressOf(a) - progressOf(b));

export const isGap = ({ status }: Row): boolean => status !== 'COVERED' && status !== 'STALE';

export const findingOf = (row: Row): Finding => ({
  rule: row.status.toLowerCase().replace(' ', '-'),
  severity: isGap(row) ? 'error' : 'warning',
  message: sentenceOf(row),
  ...row.place,
  fix: row.fix,
});
