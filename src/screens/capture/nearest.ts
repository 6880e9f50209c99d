import { distance as editDistance } from 'fastest-levenshtein';
import type { CaptureStep } from '../../../schemas/capture.js';
import { unique } from '../../support/lists.js';
import { oneLine } from '../../support/words.js';
import type { Driver } from './driver.js';

const MOST_NAMED = 3;
const LONGEST_NAME = 60;

/** For a step whose target is not on screen: a sentence that names those most like it. */
export async function nearestTo(driver: Driver, step: CaptureStep): Promise<string> {
  const names = unique((await driver.names().catch(() => [])).map(oneLine)).filter(
    (name) => name && name.length <= LONGEST_NAME,
  );
  const target = [step.click, step.into, step.scrollTo, ...(step.menu ?? [])]
    .find((name) => name && !names.includes(name))
    ?.toLowerCase();
  if (!target || names.length === 0) return '';
  const unlikeness = (name: string): number => {
    const own = name.toLowerCase();
    return (
      editDistance(own, target) / Math.max(own.length, target.length) -
      Number(own.includes(target) || target.includes(own))
    );
  };
  const nearest = names.toSorted((a, b) => unlikeness(a) - unlikeness(b)).slice(0, MOST_NAMED);
  return ` The nearest on screen: ${nearest.map((name) => JSON.stringify(name)).join(', ')}.`;
}
