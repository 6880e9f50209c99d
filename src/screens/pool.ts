import { fork, type ChildProcess } from 'node:child_process';
import { availableParallelism, constants, setPriority, totalmem } from 'node:os';
import { fileURLToPath } from 'node:url';
import type { LineNews } from './text/known-lines.js';
import type { Job, Reply } from './worker.js';

/** Each holds the models and takes some 400 MB, so beyond two they get a tenth of the memory at most. */
const MEMORY_PER_WORKER = 4 * 2 ** 30;
const MOST_WORKERS = 6;
const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
export const WORKERS = Math.min(
  MOST_WORKERS,
  availableParallelism(),
  Math.max(2, Math.floor(memory / MEMORY_PER_WORKER)),
);
const IDLE_MS = 60_000;
const PICTURE_MS = 180_000;

const idle = new Map<ChildProcess, NodeJS.Timeout>();
const all = new Set<ChildProcess>();
const waiting: (() => void)[] = [];
let busy = 0;

process.on('exit', () => all.forEach((worker) => worker.kill('SIGKILL')));

/** Pictures may be read while the project's tests run, and must not make those time out. */
function yieldToTests({ pid }: ChildProcess): void {
  try {
    if (pid) setPriority(pid, constants.priority.PRIORITY_LOW);
  } catch {
    // It then runs at the usual priority.
  }
}

function take(): ChildProcess {
  for (const [worker, timer] of idle) {
    idle.delete(worker);
    clearTimeout(timer);
    if (worker.connected) return worker;
  }
  const worker = fork(fileURLToPath(new URL('worker.js', import.meta.url)), all.size % 2 ? ['backwards'] : [], {
    serialization: 'advanced',
    execArgv: ['--max-semi-space-size=8'],
    env: { ...process.env, MALLOC_ARENA_MAX: '1' },
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  all.add(worker);
  yieldToTests(worker);
  worker.on('error', () => worker.kill('SIGKILL')).once('exit', () => all.delete(worker));
  worker.on('message', (message: Reply | LineNews) => {
    if (!('lines' in message)) return;
    for (const other of all) if (other !== worker && other.connected) other.send(message, () => undefined);
  });
  return worker;
}

function ask(worker: ChildProcess, job: Job, signal: AbortSignal): Promise<Reply> {
  return new Promise((resolve) => {
    const stop = (): void => void worker.kill('SIGKILL');
    const timer = setTimeout(stop, PICTURE_MS);
    const finish = (reply: Reply | LineNews): void => {
      if ('lines' in reply) return;
      clearTimeout(timer);
      signal.removeEventListener('abort', stop);
      worker.off('message', finish).off('exit', died);
      resolve(reply);
    };
    const died = (): void => finish({ fault: 'The picture reader stopped before it answered.' });
    signal.addEventListener('abort', stop);
    worker.on('message', finish).on('exit', died).send(job);
  });
}

export async function measureInWorker(job: Job, signal: AbortSignal): Promise<Reply> {
  while (busy >= WORKERS) await new Promise<void>((resolve) => waiting.push(resolve));
  busy++;
  try {
    signal.throwIfAborted();
    const worker = take();
    worker.ref();
    const reply = await ask(worker, job, signal);
    // An idle worker must not keep a finished command-line call alive.
    worker.unref();
    worker.channel?.unref();
    idle.set(worker, setTimeout(() => worker.kill(), IDLE_MS).unref());
    signal.throwIfAborted();
    return reply;
  } finally {
    busy--;
    waiting.shift()?.();
  }
}
