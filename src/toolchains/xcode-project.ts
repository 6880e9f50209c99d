import { basename, isAbsolute, join } from 'node:path';
import { parse } from 'yaml';
import { z } from 'zod';
import { isFile, namesIn, readText, statOf } from '../project/read.js';
import { isRecord } from '../support/lists.js';
import { refuse } from '../support/refusal.js';
import { clip, listOf, oneLine } from '../support/words.js';
import { chooseSimulator } from './simulator.js';
import type { Job } from './toolchain.js';

const schemesSchema = z.object({ name: z.string().optional(), schemes: z.array(z.string()) });
const listingSchema = z.union([
  z.object({ project: schemesSchema }).transform(({ project }) => project),
  z.object({ workspace: schemesSchema }).transform(({ workspace }) => workspace),
]);
const settingsSchema = z.array(z.object({ buildSettings: z.record(z.string(), z.string()) }));

export interface XcodeProject {
  schemes: string[];
  scheme: string;
  /** The arguments that every xcodebuild call for a scheme starts with. */
  argumentsFor: (scheme: string) => string[];
}

/** A name is passed as an argument of its own, but xcodebuild would still read a leading dash as an option. */
function safe(setting: string, value: string): string {
  return value.startsWith('-') ? refuse(`xcode.${setting} must not start with a dash: "${value}".`) : value;
}

async function askJson<T>(job: Job, command: string[], schema: z.ZodType<T>): Promise<T> {
  const { code, stdout, stderr } = await job.ask(command);
  const doing = command.filter((word) => /^(xcodebuild|-list|-showBuildSettings)$/.test(word)).join(' ');
  if (code !== 0)
    refuse(
      `${doing} failed: ${clip(
        oneLine(
          stderr
            .split('\n')
            .filter((line) => /error/i.test(line))
            .join(' ') || stderr,
        ),
        500,
      )}`,
    );
  try {
    // Warnings may come before the JSON.
    return schema.parse(JSON.parse(stdout.slice(stdout.search(/^[{[]/m))));
  } catch {
    return refuse(`${doing} gave JSON of an unexpected shape: ${clip(oneLine(stdout), 200)}`);
  }
}

export function isXcodeGenSpec(path: string): boolean {
  try {
    const spec: unknown = parse(readText(path));
    return isRecord(spec) && typeof spec.name === 'string' && ('targets' in spec || 'include' in spec);
  } catch {
    return false;
  }
}

async function containerOf(job: Job): Promise<[flag: string, name: string]> {
  const { project, workspace } = job.project.config.xcode;
  // XcodeGen lists the source files in the project that it makes, so it must run after any is added.
  if (isFile(join(job.cwd, 'project.yml')) && isXcodeGenSpec(join(job.cwd, 'project.yml'))) {
    const { code, stderr, stdout } = await job.ask(['xcodegen', 'generate', '--use-cache']);
    if (code !== 0)
      refuse(`xcodegen could not make the project from project.yml: ${clip(oneLine(stderr || stdout), 400)}`);
  }
  const configured = (path: string): string =>
    statOf(isAbsolute(path) ? path : join(job.project.root, path))
      ? join(isAbsolute(path) ? '' : job.project.root, path)
      : refuse(`${path}, named in proofloop.config.json, does not exist.`);
  if (workspace ?? project) return [workspace ? '-workspace' : '-project', configured(workspace ?? project ?? '')];
  const [kind, names = []] =
    (['workspace', 'project'] as const)
      .map(
        (name) =>
          [
            name,
            namesIn(job.cwd).filter((entry) => entry.endsWith(name === 'project' ? '.xcodeproj' : '.xcworkspace')),
          ] as const,
      )
      .find(([, list]) => list.length > 0) ?? [];
  const [only, second] = names;
  if (!only || second)
    refuse(
      only
        ? `Several Xcode ${kind}s fit: ${listOf(names)}. Set xcode.${kind} in proofloop.config.json.`
        : 'There is no .xcodeproj or .xcworkspace here.',
    );
  return [`-${kind}`, only.startsWith('-') ? `./${only}` : only];
}

function chooseScheme(schemes: string[], container: string, wanted?: string): string {
  if (wanted)
    return schemes.includes(safe('scheme', wanted))
      ? wanted
      : refuse(`There is no scheme "${wanted}". The schemes are ${listOf(schemes, 30)}.`);
  const apps = schemes.filter((name) => !/Tests$|^Pods-|^-/.test(name));
  const chosen =
    apps.find((name) => name === basename(container).replace(/\.\w+$/, '')) ??
    (apps.length === 1 ? apps[0] : undefined);
  return (
    chosen ??
    refuse(
      schemes.length > 0
        ? `Several schemes fit: ${listOf(schemes, 30)}. Set xcode.scheme in proofloop.config.json.`
        : 'The project has no shared scheme. Share one under Product > Scheme > Manage Schemes.',
    )
  );
}

export async function buildSettings(job: Job, args: string[]): Promise<Record<string, string>> {
  const targets = (await askJson(job, ['xcodebuild', ...args, '-showBuildSettings', '-json'], settingsSchema)).map(
    (target) => target.buildSettings,
  );
  return targets.find(({ FULL_PRODUCT_NAME = '' }) => FULL_PRODUCT_NAME.endsWith('.app')) ?? targets[0] ?? {};
}

async function usualDestination(job: Job, args: string[]): Promise<string> {
  const { SUPPORTED_PLATFORMS = 'macosx' } = await buildSettings(job, args);
  if (SUPPORTED_PLATFORMS.includes('macosx')) return 'platform=macOS';
  if (!SUPPORTED_PLATFORMS.includes('iphonesimulator'))
    refuse(`Set xcode.destination in proofloop.config.json for the platforms ${SUPPORTED_PLATFORMS}.`);
  const { stdout } = await job.ask(['xcrun', 'simctl', 'list', 'devices', 'available', '--json']);
  return `platform=iOS Simulator,id=${chooseSimulator(stdout, job.project.config.capture.device).udid}`;
}

export async function openXcodeProject(job: Job): Promise<XcodeProject> {
  const settings = job.project.config.xcode;
  const container = await containerOf(job);
  const { schemes } = await askJson(job, ['xcodebuild', '-list', '-json', ...container], listingSchema);
  const scheme = chooseScheme(schemes, container[1], settings.scheme);
  if (settings.uiTestScheme) chooseScheme(schemes, container[1], settings.uiTestScheme);
  const common = (name: string): string[] => [
    ...container,
    '-scheme',
    name,
    '-configuration',
    safe('configuration', settings.configuration),
    '-derivedDataPath',
    'build',
    ...settings.arguments,
  ];
  const destination = safe('destination', settings.destination ?? (await usualDestination(job, common(scheme))));
  return { schemes, scheme, argumentsFor: (name) => [...common(name), '-destination', destination] };
}
