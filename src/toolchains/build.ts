import { join } from 'node:path';
import { errorsIn, placeOf, type Finding } from '../../schemas/finding.js';
import type { Run } from '../../schemas/run.js';
import { projectFiles } from '../project/files.js';
import { eachLogLine, tailOf } from '../project/log-lines.js';
import { relativePath, type Context } from '../project/project.js';
import { finishRun, startRun } from '../project/runs.js';
import { readSources, sealSources } from '../project/sources.js';
import { BuildLog } from '../results/build-log.js';
import { clip, oneLine, plural } from '../support/words.js';
import { labelOf } from './detect.js';
import { createJob, LOG, NotRun } from './job.js';
import { placeResolver } from './places.js';
import type { Toolchain } from './toolchain.js';

const UNTRUSTED_MACRO = /(macro|target) .* must be enabled before it can be used/i;
const TRUST_MACRO =
  'Ask the user whether they trust the macro. If so, enable it in Xcode, or add "-skipMacroValidation" to xcode.arguments in proofloop.config.json.';

export async function readBuildLog(path: string, signal: AbortSignal): Promise<BuildLog> {
  const log = new BuildLog();
  await eachLogLine(path, (line) => log.read(line), { signal });
  return log;
}

export function failureSummary(findings: Finding[]): string {
  const errors = errorsIn(findings);
  const first = errors[0] && clip(oneLine(`${placeOf(errors[0])} ${errors[0].message}`), 200);
  return `The build failed with ${plural(errors.length, 'error')}. First: ${first}`;
}

/** The log's word counts for less than the outcome: a build that succeeded has no errors, and one that failed has some. */
export async function findingsFor(log: BuildLog, path: string, failed: boolean): Promise<Finding[]> {
  const findings = log
    .findings()
    .map((finding) => (UNTRUSTED_MACRO.test(finding.message) ? { ...finding, fix: TRUST_MACRO } : finding));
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

export const notRunFinding = (error: NotRun): Finding => ({
  rule: error.rule,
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
    if (!(error instanceof NotRun)) throw error;
    outcome = { verdict: 'unverified', summary: `${error.message} ${error.fix}`, findings: [notRunFinding(error)] };
  }
  return {
    ...finishRun(project, started, { ...outcome, scope: labelOf(toolchain), ...(await sealSources(project, before)) }),
    logFile: relativePath(project, logPath),
  };
}
