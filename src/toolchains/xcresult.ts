import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { z } from 'zod';
import { PICTURE, screenshotsOf, type Journey } from '../journeys/journeys.js';
import { secondsOf, shotName, timePrefix } from '../journeys/timing.js';
import type { Project } from '../project/project.js';
import { isFile, readJson } from '../project/read.js';
import { writablePath, writeAtomic } from '../project/write.js';
import { pictureEvents } from '../recording/pictures.js';
import type { ReportedTest } from '../results/report.js';
import type { Job, JourneyTests } from './toolchain.js';

/** Saves a result bundle's tests as JSON, and returns its path. Undefined before Xcode 16, or if the bundle is unreadable. */
export async function exportTests(job: Job, bundle: string, name: string): Promise<string | undefined> {
  const { code, stdout } = await job.ask(['xcrun', 'xcresulttool', 'get', 'test-results', 'tests', '--path', bundle]);
  if (code !== 0) return undefined;
  const path = join(job.runFolder, `${name}.json`);
  writeFileSync(path, stdout);
  return path;
}

const manifestSchema = z.array(
  z.object({
    testIdentifier: z.string(),
    attachments: z.array(
      z.object({
        exportedFileName: z.string(),
        suggestedHumanReadableName: z.string(),
        timestamp: z.number().optional(),
        isAssociatedWithFailure: z.boolean().optional(),
      }),
    ),
  }),
);

/** Xcode adds "_0_<UUID>" to the name that the test gave. */
const givenName = (suggested: string): string =>
  basename(suggested, extname(suggested)).replace(/_\d+_[\dA-F-]{36}$/i, '');

type Attachment = z.infer<typeof manifestSchema>[number]['attachments'][number];

const isOwnPicture = (entry: Attachment): boolean =>
  PICTURE.test(entry.exportedFileName) &&
  !entry.isAssociatedWithFailure &&
  !/^(kXCT|UI Snapshot)/.test(entry.suggestedHumanReadableName);

/** Copies named pictures into a journey's screenshots, in place of older ones of the same names. */
function copyToJourney(project: Project, journey: Journey, folder: string, attachments: Attachment[]): void {
  const pictures = attachments.filter((entry) => !entry.suggestedHumanReadableName.startsWith('Screenshot'));
  const start = Math.min(...pictures.map(({ timestamp = Infinity }) => timestamp));
  for (const { exportedFileName, suggestedHumanReadableName, timestamp } of pictures) {
    const name = givenName(suggestedHumanReadableName);
    const prefix = secondsOf(name) === undefined && timestamp ? timePrefix(timestamp - start) : '';
    const file = `${prefix}${name}${extname(exportedFileName)}`;
    const older = screenshotsOf(project, journey).filter(
      (path) => shotName(path) === shotName(file) && basename(path) !== file,
    );
    writeAtomic(project, `${journey.screenshotFolder}/${file}`, readFileSync(join(folder, basename(exportedFileName))));
    for (const path of older) rmSync(writablePath(project, path));
  }
}

/** Gives each test the pictures that it attached. Those of a journey's tests go to its screenshots. */
export async function exportScreenshots(
  job: Job,
  bundle: string,
  journeys: JourneyTests[],
  tests: ReportedTest[],
): Promise<void> {
  const folder = bundle.replace(/\.xcresult$/, '-attachments');
  const { code } = await job.ask([
    'xcrun',
    'xcresulttool',
    'export',
    'attachments',
    '--path',
    bundle,
    '--output-path',
    folder,
  ]);
  if (code !== 0) return;
  for (const { testIdentifier, attachments } of readJson(join(folder, 'manifest.json'), manifestSchema) ?? []) {
    const names = testIdentifier.replace(/\(\)$/, '').split('/');
    const pictures = attachments.filter(isOwnPicture).sort((a, b) => (a.timestamp ?? 0) - (b.timestamp ?? 0));
    const owner = journeys.find(({ classes }) => classes.some(({ name }) => names.includes(name)));
    if (owner) copyToJourney(job.project, owner.journey, folder, pictures);
    const test = tests.find(({ path }) => names.every((name) => path.includes(name)));
    const paths = pictures.map(({ exportedFileName }) => join(folder, basename(exportedFileName)));
    if (test && !owner && paths.length > 0) test.events = pictureEvents(paths.filter(isFile));
  }
}
