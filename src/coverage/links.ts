import { codeWordsOf, type Step } from '../code/steps.js';
import { groupBy, maxBy, sum } from '../project/lists.js';
import type { Criterion } from '../spec/model.js';
import { keywordsOf } from './keywords.js';
import type { JourneyEvidence, Link } from './model.js';

interface Candidate {
  step: Step;
  /** How much each stem counts: most in a title or screenshot name, less in code. */
  weights: Map<string, number>;
}

const IN_CODE = 0.7;

function candidateOf(step: Step, isOnlyStep: boolean): Candidate {
  const weights = new Map([...keywordsOf(codeWordsOf(step)).keys()].map((stem) => [stem, IN_CODE]));
  for (const stem of keywordsOf([...step.labels, isOnlyStep ? step.test.title : ''].join(' ')).keys())
    weights.set(stem, 1);
  return { step, weights };
}

/**
 * The step that shares the most telling words with a criterion.
 * It takes two words, one of which sets the criterion apart from most others; or one word that no other criterion has.
 */
function infer(
  criterion: Criterion,
  candidates: Candidate[],
  frequency: Map<string, number>,
  siblings: Criterion[],
  total: number,
): Link | undefined {
  const words = keywordsOf(criterion.text);
  const rarity = (stem: string): number => Math.log(1 + total / (frequency.get(stem) ?? 1));
  const whole = sum([...words.keys()].map(rarity));
  const siblingWords = siblings.filter((other) => other !== criterion).map(({ text }) => keywordsOf(text));
  const isOwn = (stem: string): boolean => siblingWords.every((other) => !other.has(stem));
  const hasOwnWords = [...words.keys()].some(isOwn);
  const scored = candidates.flatMap(({ step, weights }) => {
    const shared = [...words.keys()].filter((stem) => weights.has(stem));
    const score = sum(shared.map((stem) => rarity(stem) * (weights.get(stem) ?? 0))) / whole;
    const isTelling =
      shared.length === 1
        ? shared.every((stem) => frequency.get(stem) === 1 && weights.get(stem) === 1) && words.size <= 2
        : shared.length > 1 && (score >= 0.25 || shared.length >= 4);
    // A step that fits a sibling criterion through words they share says nothing about this one.
    const fitsSiblingBetter = siblingWords.some(
      (other) =>
        shared.every((stem) => other.has(stem)) &&
        [...other.keys()].filter((stem) => weights.has(stem)).length > shared.length,
    );
    return isTelling && !fitsSiblingBetter && (shared.some(isOwn) || !hasOwnWords || score >= 0.5)
      ? { step, shared, score }
      : [];
  });
  const best = maxBy(scored, ({ score }) => score);
  return best && { step: best.step, words: best.shared.map((stem) => words.get(stem) ?? stem) };
}

/** Returns a function that gives a journey's steps for a criterion: those that carry its id, else the best fit by words. */
export function linkFinder(
  criteria: Criterion[],
  tagsIn: (text: string) => Criterion[],
): (criterion: Criterion, journey: JourneyEvidence) => Link[] {
  const frequency = new Map(
    [
      ...groupBy(
        criteria.flatMap(({ text }) => [...keywordsOf(text).keys()]),
        (stem) => stem,
      ),
    ].map(([stem, uses]) => [stem, uses.length]),
  );
  const siblingsOf = groupBy(criteria, ({ requirement }) => requirement.id);
  const indexOf = (
    journey: JourneyEvidence,
  ): {
    explicit: Map<Criterion, { step: Step }[]>;
    titled: Map<Criterion, { step: Step }[]>;
    untagged: () => Candidate[];
  } => {
    const tagged = (steps: Step[]): { step: Step; criterion: Criterion }[] =>
      steps.flatMap((step) => [...new Set(step.labels.flatMap(tagsIn))].map((criterion) => ({ step, criterion })));
    const pairs = tagged(journey.steps);
    const counts = groupBy(journey.steps, ({ test }) => test);
    let candidates: Candidate[] | undefined;
    // A step tagged with other criteria has said what it is for.
    const untagged = (): Candidate[] =>
      (candidates ??= journey.steps
        .filter((step) => !pairs.some((pair) => pair.step === step))
        .map((step) => candidateOf(step, (counts.get(step.test)?.length ?? 0) <= 2)));
    return {
      explicit: groupBy(pairs, ({ criterion }) => criterion),
      titled: groupBy(tagged(journey.wholeTests), ({ criterion }) => criterion),
      untagged,
    };
  };
  const indexes = new Map<JourneyEvidence, ReturnType<typeof indexOf>>();
  return (criterion, journey) => {
    const index = indexes.get(journey) ?? indexOf(journey);
    indexes.set(journey, index);
    const explicit = index.explicit.get(criterion) ?? index.titled.get(criterion);
    if (explicit) return explicit.map(({ step }) => ({ step }));
    const inferred = infer(
      criterion,
      index.untagged(),
      frequency,
      siblingsOf.get(criterion.requirement.id) ?? [],
      criteria.length,
    );
    return inferred ? [inferred] : [];
  };
}
