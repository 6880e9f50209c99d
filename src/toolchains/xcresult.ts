import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { z } from 'zod';
import { PICTURE, screenshotsOf } from '../journeys/journeys.js';
import { secondsOf, shotName, timePrefix } from '../journeys/timing.js';
import { readJson } from '../project/read.js';
import { writablePath, writeAtomic } from '../project/write.js';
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

/** Copies the pictures that a journey's tests attached into its screenshots, in place of older ones of the same names. */
export async function exportScreenshots(job: Job, bundle: string, journeys: JourneyTests[]): Promise<void> {
  const { project } = job;
  const folder = bundle.replace(/\.xcresult$/, '-attachments');
  if (
    journeys.length === 0 ||
    (await job.ask(['xcrun', 'xcresulttool', 'export', 'attachments', '--path', bundle, '--output-path', folder]))
      .code !== 0
  )
    return;
  for (const { testIdentifier, attachments } of readJson(join(folder, 'manifest.json'), manifestSchema) ?? []) {
    const journey = journeys.find(({ classes }) =>
      classes.some(({ name }) => testIdentifier.split('/').includes(name)),
    )?.journey;
    const pictures = attachments.filter(
      (entry) =>
        PICTURE.test(entry.exportedFileName) &&
        !entry.isAssociatedWithFailure &&
        !/^(Screenshot|kXCT|UI Snapshot)/.test(entry.suggestedHumanReadableName),
    );
    const start = Math.min(...pictures.map(({ timestamp = Infinity }) => timestamp));
    for (const { exportedFileName, suggestedHumanReadableName, timestamp } of journey ? pictures : []) {
      const name = givenName(suggestedHumanReadableName);
      const file = `${secondsOf(name) === undefined && timestamp ? timePrefix(timestamp - start) : ''}${name}${extname(exportedFileName)}`;
      const older = journey
        ? screenshotsOf(project, journey).filter((path) => shotName(path) === shotName(file) && basename(path) !== file)
        : [];
      writeAtomic(
        project,
        `${journey?.screenshotFolder}/${file}`,
        readFileSync(join(folder, basename(exportedFileName))),
      );
      for (const path of older) rmSync(writablePath(project, path));
    }
  }
  rmSync(folder, { recursive: true, force: true });
}
