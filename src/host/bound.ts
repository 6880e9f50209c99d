import type { Result } from '../../schemas/result.js';
import type { Project } from '../project/project.js';
import { newId, removeStored, storedNames, storeJson } from '../project/store.js';
import { isRecord, maxBy, sum } from '../support/lists.js';
import { messageOf } from '../support/refusal.js';
import { clip } from '../support/words.js';
import type { Tool } from './tool.js';

const REPLY_LIMIT = 16_000;
const HEADROOM = 500;
const KEPT_RESULTS = 50;
const LONGEST_TEXT = 2500;

const sizeOf = (value: unknown): number => JSON.stringify(value).length;

function listsIn(value: unknown): unknown[][] {
  if (Array.isArray(value)) return value.length === 1 ? [value, ...listsIn(value[0])] : [value];
  return isRecord(value) ? Object.values(value).flatMap(listsIn) : [];
}

function keepWhole(project: Project, name: string, result: Result): Pick<Result, 'resultFile' | 'next'> {
  try {
    const resultFile = storeJson(project, `results/${newId()}-${name}.json`, result);
    for (const old of storedNames(project, 'results').slice(0, -KEPT_RESULTS)) removeStored(project, 'results', old);
    return { resultFile };
  } catch (error) {
    return { next: `The whole result could not be saved (${clip(messageOf(error), 200)}). Ask for less at a time.` };
  }
}

/** Cuts a result down to the reply limit. Lists come worst first, so they lose their tails, the longest list first. */
export function bound(project: Project, tool: Tool, whole: Result): Result {
  if (sizeOf(whole) <= REPLY_LIMIT - HEADROOM) return whole;
  const result = tool.worstFirst(whole);
  const reply: Result = JSON.parse(
    JSON.stringify(result, (_, value: unknown) => (typeof value === 'string' ? clip(value, LONGEST_TEXT) : value)),
  );
  const { list = [], from = 0 } = tool.spare?.(reply) ?? {};
  let omitted = list.splice(from).length;
  for (let excess; (excess = sizeOf(reply) - (REPLY_LIMIT - HEADROOM)) > 0;) {
    const lists = listsIn(reply).filter((list) => list.length > 0);
    const several = lists.filter((list) => list.length > 1);
    const longest = maxBy(several.length > 0 ? several : lists, sizeOf);
    if (!longest) break;
    const average = sum(longest.map(sizeOf)) / longest.length;
    const count = Math.max(1, Math.min(longest.length >> 2, Math.floor(excess / average)));
    omitted += longest.splice(-count).length;
  }
  return { ...reply, omitted, ...keepWhole(project, tool.name, result) };
}
