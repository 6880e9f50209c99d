import { join } from 'node:path';
import { errorsIn, placeOf, type Finding } from '../../schemas/finding.js';
import type { Outcome, Result } from '../../schemas/result.js';
import type { Run } from '../../schemas/run.js';
import { projectFiles } from '../project/files.js';
import { withLock } from '../project/lock.js';
import { eachLogLine, tailOf } from '../project/log-lines.js';
import { absolutePath, relativePath, type Context } from '../project/project.js';
import { isFile } from '../project/read.js';
import { refuse } from '../support/refusal.js';
import { finishRun, startRun } from '../project/runs.js';
import { readSources, sealSources } from '../project/sources.js';
import { clip, oneLine, plural } from '../support/words.js';
import { BuildLog } from '../results/build-log.js';
import { chooseToolchain, labelOf } from '../toolchains/detect.js';
import { createJob, LOG, MissingProgram } from '../toolchains/job.js';
import { placeResolver } from '../toolchains/places.js';
import type { Toolchain } from '../toolchains/toolchain.js';

interface BuildFields {
  toolchain: string;
  errors: number;
  warnings: number;
  seconds: number;
  appPath: string;
  logFile: string;
}

const SHOWN_WARNINGS = 5;

export async function readBuildLog(path: string, signal: AbortSignal): Promise<BuildLog> {
  const log = new BuildLog();
  await eachLogLine(path, (line) => log.read(line), { signal });
  return log;
}

function failureSummary(findings: Finding[]): string {
  const errors = errorsIn(findings);
  const first = errors[0] && clip(oneLine(`${placeOf(errors[0])} ${errors[0].message}`), 200);
  return `The build failed with ${plural(errors.length, 'error')}. First: ${first}`;
}

/** The log's word counts for less than the outcome: a build that succeeded has no errors, and one that failed has some. */
async function findingsFor(log: BuildLog, path: string, failed: boolean): Promise<Finding[]> {
  const findings = log.findings();
  if (!failed)
    return findings.map((finding) => (finding.severity === 'error' ? { ...finding, severity: 'warning' } : finding));
  if (errorsIn(findings).length > 0) return findings;
  return [
    {
      rule: 'build-error',
      severity: 'error',
      message: `The log names no error that proofloop knows. It ends:\n${await tailOf(path)}`,
    },
    ...findings,
  ];
}

function withCounts({ verdict, summary, findings }: Result): Outcome<BuildFields> {
  const warnings = findings.filter(({ severity }) => severity === 'note');
  const shown = [...findings.filter(({ severity }) => severity !== 'note'), ...warnings.slice(0, SHOWN_WARNINGS)];
  return { verdict, summary, findings: shown, errors: errorsIn(findings).length, warnings: warnings.length };
}

async function judgeLog({ project, signal }: Context, file: string): Promise<Outcome<BuildFields>> {
  const path = absolutePath(project, file);
  if (!isFile(path)) refuse(`The log ${file} does not exist. "log" is the path of a file, relative to the project.`);
  const log = await readBuildLog(path, signal);
  const errors = errorsIn(log.findings());
  const built = log.failed ? log.onlyTestsFailed : log.succeeded;
  const failed = built ? errors.some(({ line }) => line) : log.failed || errors.length > 0;
  const findings = (await findingsFor(log, path, failed)).map(placeResolver(project, await projectFiles(project)));
  if (failed) return withCounts({ verdict: 'fail', summary: failureSummary(findings), findings });
  if (built)
    return withCounts({
      verdict: 'pass',
      summary: `The log shows a successful build${log.onlyTestsFailed ? ', then failing tests: give it to run-ui-tests as a report' : ''}. It is not recorded as evidence for the current code.`,
      findings,
    });
  return withCounts({
    verdict: 'unverified',
    summary: 'The log shows no error, but no line that says the build succeeded either; it may be cut short.',
    findings,
  });
}

export const missingProgram = (error: MissingProgram): Finding => ({
  rule: 'toolchain-missing',
  severity: 'error',
  message: error.message,
  fix: error.fix,
});

/** Builds and records the run. Hold the toolchain lock. */
export async function runBuild(
  context: Context,
  toolchain: Toolchain,
  build: NonNullable<Toolchain['build']>,
  seconds = context.project.config.build.timeout,
): Promise<Run & { logFile: string }> {
  const { project, signal } = context;
  const files = await projectFiles(project);
  const before = await readSources(project, files);
  const started = await startRun(project, 'build');
  const logPath = join(started.folder, LOG);
  let outcome: Pick<Run, 'verdict' | 'summary' | 'findings' | 'appPath'>;
  try {
    const { exit, appPath } = await build(
      createJob(context, { folder: toolchain.folder, runFolder: started.folder, seconds }),
    );
    const log = await readBuildLog(logPath, signal);
    // "tsc || true" exits 0 over code that does not compile.
    const failed = exit.code !== 0 || errorsIn(log.findings()).some(({ rule }) => rule === 'compile-error');
    const findings = (await findingsFor(log, logPath, failed && !exit.timedOut)).map(
      placeResolver(project, files, toolchain.folder),
    );
    if (exit.timedOut)
      findings.unshift({
        rule: 'timeout',
        severity: 'error',
        message: `The build was stopped at its time limit of ${seconds} s.`,
        fix: 'Raise "timeout", or check that the command is not a watcher or server.',
      });
    outcome = failed
      ? { verdict: 'fail', summary: failureSummary(findings), findings }
      : { verdict: 'pass', summary: `The build passed (${labelOf(toolchain)}).`, findings, appPath };
  } catch (error) {
    if (!(error instanceof MissingProgram)) throw error;
    outcome = { verdict: 'unverified', summary: `${error.message} ${error.fix}`, findings: [missingProgram(error)] };
  }
  return {
    ...finishRun(project, started, { ...outcome, scope: labelOf(toolchain), ...(await sealSources(project, before)) }),
    logFile: relativePath(project, logPath),
  };
}

export async function buildApp(
  args: { log?: string; toolchain?: string; timeout?: number },
  context: Context,
): Promise<Outcome<BuildFields>> {
  if (args.log) return judgeLog(context, args.log);
  const toolchain = chooseToolchain(context.project, await projectFiles(context.project), 'build', args.toolchain);
  const build = toolchain?.build;
  if (!toolchain || !build) {
    const summary = toolchain
      ? `Nothing was built: this ${toolchain.name} project has no build step.`
      : 'Nothing was built: no build system was found.';
    const fix = 'If the app needs building, add a "build" script or set build.command in proofloop.config.json.';
    return {
      verdict: 'unverified',
      summary,
      findings: [{ rule: 'no-build', severity: 'warning', message: summary, fix }],
      next: 'run-ui-tests',
    };
  }
  const run = await withLock(context, 'toolchain', () => runBuild(context, toolchain, build, args.timeout));
  const next = run.verdict === 'pass' ? 'run-ui-tests {"journey":"all"}' : 'Fix the errors, then build-app';
  return {
    ...withCounts(run),
    toolchain: labelOf(toolchain),
    seconds: run.seconds,
    appPath: run.appPath,
    logFile: run.logFile,
    next,
  };
}
