import { basename } from 'node:path';
import { absolutePath, type Context } from '../project/project.js';
import { readBytes } from '../project/read.js';
import { loadJson, remember, removeStored, storedNames } from '../project/store.js';
import { hashOf } from '../support/hash.js';
import { LIMITS } from '../support/limits.js';
import { mapLimit } from '../support/lists.js';
import { messageOf } from '../support/refusal.js';
import { Depth } from './measure.js';
import { pageReader } from './page-readings.js';
import { measureInWorker, WORKERS } from './pool.js';
import { readingSchema, type Reading } from './reading.js';

/** Raise it when measuring changes, so that older readings are not reused. */
const CACHE = 'cache/screens-2';
const MOST_CACHED = 10_000;

export interface ReadPicture {
  hash?: string;
  reading?: Reading;
  /** Why there is no reading. */
  problem?: string;
}

const underWay = new Map<string, Promise<ReadPicture>>();

export async function readPictureBytes(
  { project, signal }: Context,
  bytes: Buffer,
  depth: Depth,
): Promise<ReadPicture> {
  const hash = hashOf(bytes);
  const key = `${hash}.${depth}.json`;
  const whole = depth === 'careful' ? key : `${hash}.whole.json`;
  const cached =
    loadJson(project, `${CACHE}/${whole}`, readingSchema) ?? loadJson(project, `${CACHE}/${key}`, readingSchema);
  if (cached) return { hash, reading: cached };
  const twin = await underWay.get(key)?.catch(() => undefined);
  if (twin) return twin;
  const work = measureInWorker({ bytes, depth }, signal).then((reply): ReadPicture => {
    if (!('reading' in reply))
      return { hash, problem: 'fault' in reply ? `It could not be measured: ${reply.fault}` : reply.unreadable };
    const isWhole = !reply.reading.lines.some(({ isSkipped, isCutShort }) => isSkipped ?? isCutShort);
    remember(project, `${CACHE}/${isWhole ? whole : key}`, JSON.stringify(reply.reading));
    return { hash, reading: reply.reading };
  });
  underWay.set(key, work);
  return work.finally(() => underWay.delete(key));
}

/** Reads pictures, reusing what was measured before from the same bytes. */
export async function readScreens(
  context: Context,
  files: string[],
  depth: Depth = 'state',
): Promise<Map<string, ReadPicture>> {
  const { project, signal, progress } = context;
  const pageOf = pageReader(project);
  let [done, reportedAt] = [0, Date.now()];
  const read = await mapLimit(files, WORKERS + 1, async (file): Promise<[string, ReadPicture]> => {
    signal.throwIfAborted();
    let bytes;
    try {
      bytes = readBytes(absolutePath(project, file), LIMITS.pictureBytes);
    } catch (error) {
      return [file, { problem: messageOf(error) }];
    }
    const hash = hashOf(bytes);
    const reading = pageOf(hash);
    const picture = reading ? { hash, reading } : await readPictureBytes(context, bytes, depth);
    done++;
    if (Date.now() - reportedAt > 1000) {
      reportedAt = Date.now();
      progress(`Read ${done} of ${files.length} pictures (${basename(file)})`);
    }
    return [file, picture];
  });
  const cached = storedNames(project, CACHE);
  const needed = new Set(read.map(([, { hash }]) => hash));
  if (cached.length > MOST_CACHED)
    for (const name of cached) if (!needed.has(name.split('.')[0])) removeStored(project, CACHE, name);
  return new Map(read);
}
