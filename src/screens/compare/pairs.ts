import { basename } from 'node:path';
import { z } from 'zod';
import { ignoredRegionSchema, type Match } from '../../../schemas/capture.js';
import type { Finding } from '../../../schemas/finding.js';
import type { Picture } from '../../../schemas/result.js';
import type { Box } from '../../../schemas/screen.js';
import { shotName } from '../../journeys/timing.js';
import { expandPaths } from '../../project/files.js';
import { absolutePath, findConventional, type Context, type Project } from '../../project/project.js';
import { isFolder, readBytes } from '../../project/read.js';
import { loadJson, STORE } from '../../project/store.js';
import { hashOf } from '../../support/hash.js';
import { LIMITS } from '../../support/limits.js';
import { mapLimit, unique } from '../../support/lists.js';
import { Refusal, refuse } from '../../support/refusal.js';
import { plural, slug } from '../../support/words.js';
import { COLOURS, drawTiles, type Tile } from '../drawing.js';
import { scaled } from '../geometry.js';
import { Depth } from '../measure.js';
import { WORKERS } from '../pool.js';
import { readPictureBytes } from '../read-screens.js';
import { lapseFindings, readAttestations, standingOf, verdictFindings, type Standing } from '../verdicts.js';
import type { Difference } from './difference.js';
import { compareExactly } from './exact.js';
import type { Side } from './scene.js';
import { compareStructure } from './structure.js';

const requestSchema = z.object({
  mocks: z.string().optional(),
  screenshots: z.string().optional(),
  exact: z.boolean().optional(),
  ignore: z.array(ignoredRegionSchema).optional(),
});
export type Request = z.infer<typeof requestSchema>;

export interface Compared extends Standing {
  name: string;
  match: Match;
  mock?: string;
  screenshot?: string;
  /** Of both pictures' content. */
  hash?: string;
  differences: string[];
  findings: Finding[];
  tiles?: [Tile, Tile];
}

const PICTURE_OR_PDF = /\.(png|jpe?g|webp|pdf)$/i;
const SHOWN = 6;
const MOST_PIXELS = 30_000_000;
export const nameOf = (file: string): string =>
  slug(
    shotName(file.replace(/\.pdf$/i, ''))
      .replace(/@\d(\.\d)?x$/, '')
      .replace(/^screen[-_ ]|[-_ ]light$/g, ''),
    200,
  );

async function sideOf(context: Context, file: string, depth: Depth = 'whole'): Promise<Side & { unit: number }> {
  const raw = readBytes(absolutePath(context.project, file), LIMITS.pictureBytes);
  const { bytes, unit } =
    raw.toString('latin1', 0, 4) === '%PDF' ? await (await import('./pdf.js')).drawPdf(raw) : { bytes: raw, unit: 1 };
  const { reading, problem } = await readPictureBytes(context, bytes, depth);
  if (!reading) refuse(`${basename(file)} is unreadable. ${problem}`);
  if (reading.width * reading.height > MOST_PIXELS)
    refuse(`${basename(file)} is over the ${MOST_PIXELS / 1e6} million pixels that can be compared.`);
  return { bytes, unit, reading };
}

async function comparePair(
  context: Context,
  name: string,
  mock: string,
  screenshot: string,
  request: Request,
  depth: Depth = 'whole',
): Promise<Compared> {
  const { tolerance, ignore } = context.project.config.mocks;
  const ignored = [...ignore, ...(request.ignore ?? [])].filter(({ screen }) => !screen || nameOf(screen) === name);
  const [one, other] = await Promise.all([sideOf(context, mock, depth), sideOf(context, screenshot, depth)]);
  const { differences, toApp } = request.exact
    ? { differences: await compareExactly(one.bytes, other.bytes, ignored), toApp: (box: Box) => box }
    : await compareStructure(one, other, { tolerance, ignored, unit: one.unit });
  // Skimming shows that two pictures agree; what differs is read to the letter before it is quoted.
  if (differences.length > 0 && depth === 'whole' && !request.exact)
    return comparePair(context, name, mock, screenshot, request, 'careful');
  const match = differences[0]?.level ?? 'pass';
  const shown = differences.slice(0, SHOWN);
  const marks = (place: (difference: Difference) => Box | undefined): Tile['marks'] =>
    shown.flatMap((difference, index) =>
      [place(difference)].flatMap((box) =>
        box
          ? { box, colour: difference.level === 'fail' ? COLOURS.bad : COLOURS.doubtful, label: String(index + 1) }
          : [],
      ),
    );
  const colour = { fail: COLOURS.bad, partial: COLOURS.doubtful, pass: COLOURS.good }[match];
  const rest = differences.length > SHOWN ? [`and ${plural(differences.length - SHOWN, 'smaller difference')}`] : [];
  return {
    name,
    match,
    mock,
    screenshot,
    hash: hashOf(hashOf(one.bytes) + hashOf(other.bytes)),
    differences: [...shown.map(({ message }) => message), ...rest],
    findings: shown.map(({ aspect, level, message }, index) => ({
      rule: `mock-${aspect}`,
      severity: level === 'fail' ? 'error' : 'warning',
      file: screenshot,
      message: `${name} (${index + 1}): ${message}.`,
      fix: index === 0 ? `Bring the app in line with ${mock}.` : undefined,
    })),
    tiles: [
      {
        bytes: one.bytes,
        label: `mock: ${name}`,
        colour: COLOURS.good,
        marks: marks(({ inMock }) => inMock && scaled(inMock, one.unit)),
      },
      {
        bytes: other.bytes,
        label: `app: ${match}`,
        colour,
        marks: marks(({ inMock, inApp = inMock }) => inApp && toApp(inApp)),
      },
    ],
  };
}

function withVerdict(screen: Compared, { attested, lapsed }: Standing): Compared {
  if (!attested)
    return { ...screen, lapsed, findings: [...screen.findings, ...lapseFindings(lapsed, screen.screenshot)] };
  const judged = verdictFindings(attested, screen.screenshot ?? screen.name, screen.differences.join('; '));
  return {
    ...screen,
    attested,
    match: attested.verdict,
    findings: attested.verdict === 'pass' ? judged : [...judged, ...screen.findings],
  };
}

export const mocksFolder = (project: Project): string | undefined => findConventional(project, 'mocks');

/** The folders and options of the last comparison, for qa-report to repeat. */
export const lastRequest = (project: Project): Request =>
  loadJson(project, 'cache/comparison.json', requestSchema) ?? {};

/** Worst first. */
export async function compareFolders(context: Context, request: Request): Promise<Compared[]> {
  const { project } = context;
  const filesIn = async (folder: string | undefined, isGiven: boolean): Promise<Map<string, string>> => {
    const files =
      folder && (isGiven || isFolder(absolutePath(project, folder)))
        ? await expandPaths(project, [folder], (file) => PICTURE_OR_PDF.test(file))
        : [];
    return new Map(files.map((file) => [nameOf(file), file]));
  };
  const mocks = await filesIn(request.mocks ?? mocksFolder(project), Boolean(request.mocks));
  const screenshots = await filesIn(request.screenshots ?? `${STORE}/captures`, Boolean(request.screenshots));
  for (const [name, file] of [...screenshots]) {
    const unnumbered = name.replace(/^\d+-/, '');
    if (!mocks.has(name) && mocks.has(unnumbered) && !screenshots.has(unnumbered))
      screenshots.set(unnumbered, file).delete(name);
  }
  const compared = await mapLimit(unique([...mocks.keys(), ...screenshots.keys()]), WORKERS, async (name) => {
    const [mock, screenshot] = [mocks.get(name), screenshots.get(name)];
    const skip = (rule: string, severity: Finding['severity'], message: string): Compared => ({
      name,
      match: 'skipped',
      mock,
      screenshot,
      differences: [],
      findings: [{ rule, severity, file: mock ?? screenshot, message: `${name} was skipped: ${message}` }],
    });
    context.signal.throwIfAborted();
    if (!mock || !screenshot)
      return skip('no-partner', 'note', `there is no ${mock ? 'screenshot' : 'mock'} of that name.`);
    context.progress(`Comparing ${name}`);
    return comparePair(context, name, mock, screenshot, request).catch((error: unknown) =>
      error instanceof Refusal ? skip('unreadable-picture', 'warning', error.message) : Promise.reject(error),
    );
  });
  const order: Match[] = ['fail', 'partial', 'skipped', 'pass'];
  const attestations = readAttestations(project);
  return compared
    .map((screen) => withVerdict(screen, standingOf(attestations, 'mock', screen.name, screen.hash)))
    .sort((a, b) => order.indexOf(a.match) - order.indexOf(b.match));
}

export const sideBySide = (pairs: [Tile, Tile][]): Promise<Picture> =>
  drawTiles(pairs.flat(), 2, pairs.length > 2 ? { width: 720, height: 460 } : { width: 960, height: 640 });

/** Fills the cache for a later comparison, which reports whatever goes wrong. */
export async function readMocksAhead(context: Context): Promise<void> {
  const folder = lastRequest(context.project).mocks ?? mocksFolder(context.project) ?? '';
  const mocks = await expandPaths(context.project, [folder], (file) => PICTURE_OR_PDF.test(file)).catch(() => []);
  for (const mock of mocks) await sideOf(context, mock).catch(() => undefined);
}
