import type { Finding } from '../../schemas/finding.js';
import { findJourneys } from '../journeys/journeys.js';
import type { CoverageLine } from '../journeys/spec-coverage.js';
import { leadingId } from '../spec/ids.js';
import type { Criterion } from '../spec/model.js';
import { NameFinder, namesOf, tagFinder } from '../spec/tags.js';
import { groupBy, unique } from '../support/lists.js';
import { listOf } from '../support/words.js';
import type { JourneyEvidence } from './model.js';

export interface Mapping {
  journeysOf: Map<Criterion, JourneyEvidence[]>;
  /** For a criterion that no journey maps: the journeys that name its requirement and leave it out. */
  droppedBy: Map<Criterion, JourneyEvidence[]>;
  findings: (Finding & { journey: string })[];
}

interface Claimed {
  journey: JourneyEvidence;
  line: CoverageLine;
  group: Criterion[];
  mapped: Criterion[];
  deferred: [Criterion, string][];
}

const ids = (criteria: Criterion[]): string => listOf(criteria.map(({ id }) => id));

/** Works out which journey claims which criterion, and what is wrong with the claims. */
export function mapCriteria(
  criteria: Criterion[],
  journeys: JourneyEvidence[],
  linkedElsewhere = new Set<Criterion>(),
): Mapping {
  const groups = groupBy(criteria, ({ requirement }) => requirement.id);
  const requirements = new NameFinder<Criterion[]>();
  for (const group of groups.values()) for (const name of namesOf(group[0].requirement)) requirements.add(name, group);
  const tagsIn = tagFinder(criteria);
  const findings: Mapping['findings'] = [];
  const report = (
    { journey, line }: Pick<Claimed, 'journey' | 'line'>,
    rule: string,
    severity: Finding['severity'],
    message: string,
    fix: string,
  ): void =>
    void findings.push({
      journey: journey.name,
      rule,
      severity,
      file: journey.document,
      line: line.line,
      message,
      fix,
    });

  function readLine(journey: JourneyEvidence, line: CoverageLine): Claimed[] {
    const where = { journey, line };
    const opening = leadingId(line.text);
    const [first] = requirements.find(line.text);
    const isUnknown = opening && (!first || first.start > 1) && tagsIn(opening.id).length === 0;
    const group = isUnknown ? undefined : (first ?? requirements.find(line.parent ?? '')[0])?.item;
    const tagged = tagsIn(line.text);
    const leavesOut =
      line.claims.some(({ deferredTo }) => deferredTo !== undefined) ||
      /→|->|\b(deferred|not covered|todo)\b/i.test(line.text);
    // A line of whole ids, "P0-1#2, P0-2#1", maps each of them.
    if (
      tagged.length > 0 &&
      (line.claims.length === 0 || unique(tagged.map(({ requirement }) => requirement.id)).length > 1)
    ) {
      return tagged.map((criterion) => ({
        ...where,
        group: groups.get(criterion.requirement.id) ?? [],
        mapped: leavesOut ? [] : [criterion],
        deferred: leavesOut ? [[criterion, /journey\s*(\S+)/i.exec(line.text)?.[1] ?? '']] : [],
      }));
    }
    if (!group) {
      if (opening)
        report(
          where,
          'unknown-requirement',
          'error',
          `The spec has no requirement ${opening.id}.`,
          `Use one of: ${listOf([...groups.keys()])}.`,
        );
      return [];
    }
    const { id } = group[0]?.requirement ?? { id: '' };
    const claimed: Claimed = { ...where, group, mapped: [], deferred: [] };
    const unknown: number[] = [];
    for (const { numbers, deferredTo } of line.claims) {
      const isOwn = deferredTo === undefined || findJourneys([journey], deferredTo).length > 0;
      for (const number of numbers) {
        const criterion = group.find((other) => other.number === number);
        if (!criterion) unknown.push(number);
        else if (isOwn) claimed.mapped.push(criterion);
        else claimed.deferred.push([criterion, deferredTo]);
      }
    }
    claimed.mapped = claimed.mapped.filter((criterion) => !claimed.deferred.some(([other]) => other === criterion));
    if (unknown.length > 0)
      report(
        where,
        'unknown-criterion',
        'error',
        `${id} has no criterion ${listOf(unknown)}; it has ${group.length}.`,
        'Correct the numbers against the spec.',
      );
    const listed = unique([...claimed.mapped, ...claimed.deferred.map(([criterion]) => criterion)]).length;
    if (line.all !== undefined && (line.all !== group.length || (listed > 0 && listed !== line.all))) {
      report(
        where,
        'wrong-count',
        'error',
        `It says "all ${line.all}" of ${id} and lists ${listed}, but the spec has ${group.length}.`,
        'List every criterion, or defer the rest to a named journey.',
      );
    }
    return [claimed];
  }

  const claims = journeys.flatMap((journey) => journey.coverage.flatMap((line) => readLine(journey, line)));
  const pairs = claims.flatMap(({ journey, mapped }) => mapped.map((criterion) => ({ criterion, journey })));
  const journeysOf = new Map(
    [...groupBy(pairs, ({ criterion }) => criterion)].map(([criterion, list]) => [
      criterion,
      unique(list.map(({ journey }) => journey)),
    ]),
  );
  const isClaimed = (criterion: Criterion): boolean => journeysOf.has(criterion) || linkedElsewhere.has(criterion);
  const droppedBy = new Map<Criterion, JourneyEvidence[]>();

  for (const related of groupBy(
    claims,
    ({ journey, group }) => `${journey.name} ${group[0]?.requirement.id}`,
  ).values()) {
    const [first] = related;
    const deferred = related.flatMap((claim) => claim.deferred);
    const dropped = first.group.filter(
      (criterion) => !isClaimed(criterion) && !deferred.some(([other]) => other === criterion),
    );
    for (const criterion of dropped) droppedBy.set(criterion, [...(droppedBy.get(criterion) ?? []), first.journey]);
    if (related.every(({ mapped, line }) => mapped.length === 0 && line.claims.length === 0) && deferred.length === 0) {
      report(
        first,
        'no-criteria-listed',
        'warning',
        `${first.group[0]?.requirement.id} is named without criterion numbers, which maps nothing.`,
        'Write "criteria 1, 2" after it.',
      );
    } else if (dropped.length > 0)
      report(
        first,
        'criterion-dropped',
        'error',
        `${first.journey.name} silently drops ${ids(dropped)}, which no journey maps.`,
        'Cover it here, or defer it: "criteria N → journey 00X".',
      );
    for (const [target, list] of groupBy(
      deferred.filter(([criterion]) => !isClaimed(criterion)),
      ([, name]) => name,
    )) {
      const where = !target
        ? 'to no named journey'
        : `to journey ${target}, which ${findJourneys(journeys, target).length > 0 ? 'does not list it' : 'does not exist'}`;
      report(
        first,
        'deferral-not-picked-up',
        // Saying that it is left for later is true; its row shows the gap.
        target ? 'error' : 'warning',
        `${ids(list.map(([criterion]) => criterion))} is deferred ${where}.`,
        "List it in that journey's Spec Coverage, and test it there.",
      );
    }
  }
  return { journeysOf, droppedBy, findings };
}
