import { basename, extname } from 'node:path';
import type { Probe, Trial } from '../../schemas/probe.js';
import type { Criterion } from '../spec/model.js';
import { groupBy } from '../support/lists.js';
import { spaced } from '../support/words.js';
import { lineRangeOf, type Step } from '../test-audit/steps.js';
import { keywordsOf } from './keywords.js';

// What emptied functions show about each criterion's step.

export interface Linked {
  criterion: Criterion;
  step: Step;
}

export interface Probed {
  caught: Probe[];
  /** Functions that the criterion concerns, and without which its step stays green. */
  survived: Probe[];
}

const INCIDENTAL =
  /\b(logger|logging|analytics|telemetry|metrics|sentry|beacon|prefetch|preload|memoi[sz]\w+|report (error|event))\b/;
/** These count only as the first word: trackSearch() is analytics, and playTrack() is a feature. */
const INCIDENTAL_LEAD = /^(log|track(ing)?|debug|trace|cache|animat\w+)\b(?! ?(in|out)\b)/;
const PLUMBING = /^(handl|handler|render|toggl|set|updat|run|perform|do|make|build|can|appli)$/;

export function isIncidental({ file, function: name }: Pick<Probe, 'file' | 'function'>): boolean {
  const fileName = basename(file, extname(file));
  return (
    INCIDENTAL.test(spaced(`${name} ${fileName}`)) ||
    INCIDENTAL_LEAD.test(spaced(name.replace(/.*\./, ''))) ||
    /^(log|tracking|debug|cache|animations?)$/i.test(fileName)
  );
}

export const isWithin = (line: number | undefined, [from, to]: [number, number]): boolean =>
  line !== undefined && line >= from && line <= to;

/** Returns how well a function's name fits a criterion, from 0 to 1. Words that most criteria have do not count. */
export function nameFit(criteria: Criterion[]): (name: string, criterion: Criterion) => number {
  const uses = groupBy(
    criteria.flatMap(({ text }) => [...keywordsOf(text).keys()]),
    (stem) => stem,
  );
  const isCommon = (stem: string): boolean =>
    criteria.length > 4 && (uses.get(stem)?.length ?? 0) > criteria.length * 0.5;
  return (name, { text }) => {
    const [stems, own] = [
      [...keywordsOf(name).keys()].filter((stem) => !PLUMBING.test(stem) && !isCommon(stem)),
      keywordsOf(text),
    ];
    return stems.filter((stem) => own.has(stem)).length / Math.max(1, stems.length);
  };
}

export const isTrialOf = ({ file, title }: Pick<Trial, 'file' | 'title'>, { test }: Step): boolean =>
  file === test.at.module.file &&
  (title === test.path.at(-1) || title === 'its tests' || Boolean(test.path.at(-1)?.includes('*')));

export function probeFindings(probes: Probe[], links: Linked[], criteria: Criterion[]): Map<Linked, Probed> {
  const fit = nameFit(criteria);
  const results = new Map(
    links.map((link): [Linked, Probed & { doubtful: Probe[] }] => [link, { caught: [], survived: [], doubtful: [] }]),
  );
  for (const probe of probes) {
    const views = links.flatMap((link) =>
      probe.trials
        .filter((trial) => isTrialOf(trial, link.step))
        .map((trial) => {
          const lines = lineRangeOf(link.step);
          const { reachedAt, atStartup, failedAt, passed } = trial;
          const named = fit(probe.function, link.criterion);
          const isOwn = !atStartup && Boolean(reachedAt?.every((line) => isWithin(line, lines)));
          const ranBefore = links.some(
            (other) =>
              other.step.test === link.step.test &&
              lineRangeOf(other.step)[1] < lines[0] &&
              reachedAt?.some((line) => isWithin(line, lineRangeOf(other.step))),
          );
          return {
            link,
            named,
            isOwn,
            // A function that every step needs fails the first of them, which says nothing of that one.
            catches: isWithin(failedAt, lines) && (named > 0 || isOwn || ranBefore),
            staysGreen:
              (passed || (failedAt ?? 0) > lines[1]) &&
              (!reachedAt || reachedAt.some((line) => (named === 1 ? line <= lines[1] : isWithin(line, lines)))),
          };
        }),
    );
    const isAnswered = views.some(
      ({ catches, named }) =>
        (catches && named >= Math.max(...views.map((view) => view.named)) * 0.99) || (catches && named > 0),
    );
    const best = Math.max(0, ...views.filter(({ staysGreen }) => staysGreen).map(({ named }) => named));
    for (const { link, named, isOwn, catches, staysGreen } of views) {
      const result = results.get(link);
      if (catches) result?.caught.push(probe);
      if (!staysGreen || isAnswered || (isIncidental(probe) && named < 1)) continue;
      if (named === 1) result?.survived.push(probe);
      else if (probe.outcome === 'survived' && (named > 0 ? named === best : isOwn)) result?.doubtful.push(probe);
    }
  }
  // A function that may only be a bystander counts against a step that no other mutant has failed.
  return new Map(
    [...results].map(([link, { caught, survived, doubtful }]) => [
      link,
      { caught, survived: caught.length > 0 ? survived : [...survived, ...doubtful] },
    ]),
  );
}

export const survivalOf = (probe: Probe): string =>
  `emptying ${probe.function}() in ${probe.file} leaves this step green`;
