import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { setImmediate as breathe } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { z } from 'zod';
import { VERSION } from '../project/package.js';
import type { Project } from '../project/project.js';
import { statOf } from '../project/read.js';
import { loadJson, remember } from '../project/store.js';
import { hashOf } from '../support/hash.js';
import { isRecord, sum } from '../support/lists.js';
import { isCode, isSwift } from '../syntax/test-files.js';
import { Workspace } from '../syntax/workspace.js';
import { FileAuditor, type FileAudit } from './audit-file.js';

// Audits many test files: those that are unchanged from the cache, and a large rest on several cores.

const CACHE = 'cache/test-audits.json';
/** A thread pays for its start only with this many characters of tests to read. */
const CHARACTERS_PER_THREAD = 600_000;
const MOST_THREADS = 4;
/** Compiling and collecting garbage keep a second core busy: on two cores, two threads are slower than one. */
const CORES_PER_THREAD = 2;
/** The interpreter makes many short-lived values. */
const YOUNG_GENERATION_MB = 192;
/** A small audit leaves nothing behind. */
const FEWEST_CACHED = 10;

export interface Share {
  project: Project;
  allFiles: string[];
  journeyFiles: string[];
  files: string[];
  /** Shared between threads: how many of the files are taken. */
  claims: Int32Array;
}

export interface ShareResult {
  audits: FileAudit[];
  imported: string[];
}

interface Cache {
  /** Of all but the files' texts that an audit depends on. */
  setting: string;
  /** The hash of each helper that a test imports; empty for the app's code, which is not followed. */
  helpers: Record<string, string>;
  audits: Record<string, FileAudit & { hash: string }>;
}

async function auditAll(
  workspace: Workspace,
  auditor: FileAuditor,
  share: Share,
  signal: AbortSignal,
): Promise<ShareResult> {
  const size = sum(share.files.map((file) => workspace.textOrNothing(file).length));
  const threads = Math.min(
    MOST_THREADS,
    Math.floor(availableParallelism() / CORES_PER_THREAD),
    Math.floor(size / CHARACTERS_PER_THREAD),
  );
  const workers = Array.from(
    { length: Math.max(0, threads - 1) },
    () =>
      new Worker(new URL('audit-worker.js', import.meta.url), {
        workerData: share,
        resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
      }),
  );
  const replies = Promise.all(workers.map(async (worker): Promise<ShareResult> => (await once(worker, 'message'))[0]));
  replies.catch(() => undefined);
  try {
    const audits: FileAudit[] = [];
    for (let file; (file = share.files[Atomics.add(share.claims, 0, 1)]);) {
      await breathe(undefined, { signal });
      audits.push(auditor.audit(file));
    }
    const results = [{ audits, imported: [...workspace.imported] }, ...(await replies)];
    return {
      audits: results.flatMap((result) => result.audits),
      imported: results.flatMap((result) => result.imported),
    };
  } finally {
    for (const worker of workers) void worker.terminate();
  }
}

/** Changes with each build or install of proofloop, whose rules may then differ. */
const buildStamp = (): string =>
  `${VERSION} ${statOf(fileURLToPath(new URL('../../listing.json', import.meta.url)))?.ctimeMs}`;

export async function auditFiles(
  workspace: Workspace,
  files: string[],
  journeyFiles: string[],
  signal: AbortSignal,
): Promise<{ audits: FileAudit[]; auditor: FileAuditor }> {
  const { project } = workspace;
  const auditor = new FileAuditor(workspace, journeyFiles);
  const hashFor = (file: string): string => hashOf(workspace.textOrNothing(file));
  const helperHash = (file: string): string => (workspace.isTestCode(file) ? hashFor(file) : '');
  const importable = workspace.files.filter((file) => isCode(file) && !/[._-](test|spec|cy)\.\w+$/.test(file));
  const settings = workspace.files.filter((file) =>
    /[jt]sconfig\.json$|(support|commands)[^.]*\.[cm]?[jt]s$/.test(file),
  );
  const setting = hashOf(
    JSON.stringify([buildStamp(), project.config.audit, journeyFiles, importable, settings.map(hashFor)]),
  );
  const stored = loadJson(project, CACHE, z.custom<Cache>(isRecord));
  const isValid =
    stored?.setting === setting && Object.entries(stored.helpers).every(([file, hash]) => helperHash(file) === hash);
  const cache: Cache = isValid ? stored : { setting, helpers: {}, audits: {} };

  // Swift has no imports to follow, so any file may bear on any other.
  const swift = files.filter(isSwift);
  const changed = files.filter((file) => !isSwift(file) && cache.audits[file]?.hash !== hashFor(file));
  const largestFirst = changed.toSorted(
    (a, b) => workspace.textOrNothing(b).length - workspace.textOrNothing(a).length,
  );
  const claims = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const fresh = await auditAll(
    workspace,
    auditor,
    { project, allFiles: workspace.files, journeyFiles, files: largestFirst, claims },
    signal,
  );
  for (const audit of fresh.audits) cache.audits[audit.file] = { ...audit, hash: hashFor(audit.file) };
  for (const file of fresh.imported) cache.helpers[file] ??= helperHash(file);
  const isWorthKeeping = changed.length > 0 && (stored !== undefined || files.length >= FEWEST_CACHED);
  if (isWorthKeeping) remember(project, CACHE, JSON.stringify(cache));

  const byFile = new Map<string, FileAudit>(Object.entries(cache.audits));
  for (const file of swift) {
    await breathe(undefined, { signal });
    byFile.set(file, auditor.audit(file));
  }
  return { audits: files.flatMap((file) => byFile.get(file) ?? []), auditor };
}
