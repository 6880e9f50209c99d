import { errorsIn } from '../../schemas/finding.js';
import type { Outcome, Result } from '../../schemas/result.js';
import { projectFiles } from '../project/files.js';
import { withLock } from '../project/lock.js';
import { absolutePath, type Context } from '../project/project.js';
import { isFile } from '../project/read.js';
import { refuse } from '../support/refusal.js';
import { failureSummary, findingsFor, readBuildLog, runBuild } from '../toolchains/build.js';
import { chooseToolchain, labelOf } from '../toolchains/detect.js';
import { placeResolver } from '../toolchains/places.js';

interface BuildFields {
  toolchain: string;
  errors: number;
  warnings: number;
  seconds: number;
  appPath: string;
  logFile: string;
}

const SHOWN_WARNINGS = 5;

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
