import { randomBytes } from 'node:crypto';
import type { Context } from '../project/project.js';
import { refuse } from '../support/refusal.js';
import type { Answer } from './call.js';

/** A call under way, which may outlive the request that started it. */
export interface LongRun {
  id: string;
  name: string;
  startedAt: number;
  status: string;
  listeners: Set<(message: string) => void>;
  controller: AbortController;
  answer: Promise<Answer>;
  finished: boolean;
}

const KEPT_FINISHED = 30;
const runs = new Map<string, LongRun>();

export function startLongRun(name: string, work: (hooks: Omit<Context, 'project'>) => Promise<Answer>): LongRun {
  const controller = new AbortController();
  const progress = (message: string): void => {
    run.status = message;
    for (const listener of run.listeners) listener(message);
  };
  const answer = Promise.resolve().then(() => work({ signal: controller.signal, progress }));
  const id = `${name}-${randomBytes(4).toString('hex')}`;
  const run: LongRun = {
    id,
    name,
    startedAt: Date.now(),
    status: 'Starting',
    listeners: new Set(),
    controller,
    answer,
    finished: false,
  };
  runs.set(id, run);
  void answer
    .catch(() => undefined)
    .then(() => {
      run.finished = true;
      for (const old of [...runs.values()].filter(({ finished }) => finished).slice(0, -KEPT_FINISHED))
        runs.delete(old.id);
    });
  return run;
}

export const forgetLongRun = (run: LongRun): void => void runs.delete(run.id);

export function findLongRun(id: string): LongRun {
  const known =
    runs.size > 0
      ? `Known runs: ${[...runs.keys()].join(', ')}.`
      : 'Runs last only as long as the server that started them; call the tool again.';
  return runs.get(id) ?? refuse(`There is no run "${id}". ${known}`);
}

/** The answer, or undefined if the run is still working after `seconds`. */
export async function waitFor(run: LongRun, seconds: number): Promise<Answer | undefined> {
  let timer: NodeJS.Timeout | undefined;
  const patience = new Promise<undefined>((resolve) => (timer = setTimeout(() => resolve(undefined), seconds * 1000)));
  return Promise.race([run.answer, patience]).finally(() => clearTimeout(timer));
}

export async function cancelLongRun(run: LongRun): Promise<void> {
  run.controller.abort();
  await waitFor(run, 1.5).catch(() => undefined);
}

export const cancelAllLongRuns = async (): Promise<unknown> => Promise.all([...runs.values()].map(cancelLongRun));
