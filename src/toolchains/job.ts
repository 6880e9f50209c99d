import { appendFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { runProcess, type Exit } from '../project/process.js';
import { absolutePath, type Context } from '../project/project.js';
import { isFile } from '../project/read.js';
import { mergeReports, readReport } from '../results/read-report.js';
import type { Report } from '../results/report.js';
import { messageOf } from '../support/refusal.js';
import { clip } from '../support/words.js';
import type { Job, TestOutput } from './toolchain.js';

export const LOG = 'output.log';

const HOW_TO_GET: Record<string, string> = {
  npm: 'Install Node.js from nodejs.org.',
  pnpm: 'Run `corepack enable` or `npm install -g pnpm`.',
  yarn: 'Run `corepack enable` or `npm install -g yarn`.',
  bun: 'Install it from bun.sh, or run `npm install -g bun`.',
  cargo: 'Install Rust from rustup.rs.',
  go: 'Install Go from go.dev/dl.',
  mvn: 'Install Maven (`brew install maven`, `apt-get install maven`).',
  gradle: 'Install Gradle from gradle.org/install, or commit the Gradle wrapper.',
  pytest: 'Run `pip install pytest`.',
  make: 'Install it (`xcode-select --install`, `apt-get install make`).',
  swift: 'Install Xcode, or Swift from swift.org/install.',
  xcodegen: 'Run `brew install xcodegen`.',
  ...Object.fromEntries(
    ['xcodebuild', 'xcrun'].map((name) => [name, 'It needs a Mac with Xcode, from the App Store.']),
  ),
  ...Object.fromEntries(
    ['playwright', 'vitest', 'jest', 'mocha', 'react-scripts', 'cypress'].map((name) => [
      name,
      "Install the project's dependencies (`npm install`).",
    ]),
  ),
};

/** Something was not run, so nothing can be said about the app. */
export class NotRun extends Error {
  constructor(
    readonly rule: string,
    message: string,
    readonly fix: string,
  ) {
    super(message);
  }
}

export class MissingProgram extends NotRun {
  constructor(program: string) {
    const fix = HOW_TO_GET[basename(program)] ?? 'Install it, or correct the command in proofloop.config.json.';
    super('toolchain-missing', `${program} is not installed, or not on PATH.`, fix);
  }
}

export const NOT_STARTED: Exit = { code: 0, timedOut: false, missing: false, stdout: '', stderr: '' };

/** Carries what is to be said about tests that were not run. */
export const noteOutput = (report: Report): TestOutput => ({ runner: '', exit: NOT_STARTED, report });

interface JobOptions {
  folder: string;
  runFolder: string;
  seconds: number;
  env?: Record<string, string>;
}

/** All of a job's commands share one time limit. */
export function createJob(context: Context, { folder, runFolder, seconds, env: shared }: JobOptions): Job {
  const cwd = absolutePath(context.project, folder);
  const deadline = Date.now() + seconds * 1000;
  const secondsLeft = (): number => Math.max(0.1, (deadline - Date.now()) / 1000);
  const start = async (command: string[], log?: string, env?: Record<string, string>): Promise<Exit> => {
    const exit = await runProcess(command, {
      cwd,
      log,
      env: { ...shared, ...env },
      signal: context.signal,
      seconds: secondsLeft(),
    });
    if (exit.missing) throw new MissingProgram(command[0] ?? '');
    return exit;
  };
  return {
    ...context,
    cwd,
    runFolder,
    ask: (command) => start(command),
    in: (other, otherRunFolder = runFolder) =>
      createJob(context, { folder: other, runFolder: otherRunFolder, seconds: secondsLeft(), env: shared }),
    run(command, { log = LOG, env } = {}) {
      context.progress(`Running ${clip([basename(command[0] ?? ''), ...command.slice(1, 3)].join(' '), 80)}`);
      appendFileSync(join(runFolder, LOG), `$ ${command.join(' ')}${log === LOG ? '' : ` > ${log}`}\n`);
      return start(command, join(runFolder, log), env);
    },
  };
}

const failure = (message: string): Report => ({ tests: [], problems: [{ message }] });

export const readReportOrProblem = (path: string): Promise<Report> =>
  readReport(path).catch((error: unknown) => failure(messageOf(error)));

/** Reads what a runner wrote. A report that is absent or unreadable is a problem, never zero tests. */
export async function outputOf(runner: string, exit: Exit, reports: string[]): Promise<TestOutput> {
  const written = reports.filter(isFile);
  if (written.length === 0) return { runner, exit, report: failure(`${runner} wrote no test report.`) };
  return { runner, exit, report: mergeReports(await Promise.all(written.map(readReportOrProblem))) };
}

/** For a runner whose output is its report. */
export async function outputFromLog(job: Job, command: string[]): Promise<TestOutput> {
  const log = 'tests.log';
  return {
    ...(await outputOf(command.slice(0, 2).join(' '), await job.run(command, { log }), [join(job.runFolder, log)])),
    log,
  };
}
