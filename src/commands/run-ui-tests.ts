import { join } from 'node:path';
import { errorsIn, type Finding } from '../../schemas/finding.js';
import type { Outcome } from '../../schemas/result.js';
import type { TestCase } from '../../schemas/run.js';
import { journeyTestFinder } from '../journeys/journey-tests.js';
import { isAll, listJourneys, screenshotsOf, selectJourneys } from '../journeys/journeys.js';
import { projectFiles } from '../project/files.js';
import { withLock } from '../project/lock.js';
import { tailOf } from '../project/log-lines.js';
import { absolutePath, relativePath, type Context, type Project } from '../project/project.js';
import { hashFile } from '../project/read.js';
import { refuse } from '../support/refusal.js';
import { finishRun, listRuns, startRun } from '../project/runs.js';
import { readSources, sealSources } from '../project/sources.js';
import { listOf, plural } from '../support/words.js';
import { saveSecrets } from '../project/secrets.js';
import { saveRecordings } from '../recording/store.js';
import { mergeReports } from '../results/read-report.js';
import { judgeReport } from '../results/judge.js';
import { countsOf, type Problem, type Report } from '../results/report.js';
import { missingProgram, readBuildLog } from './build-app.js';
import { chooseToolchain, labelOf } from '../toolchains/detect.js';
import { ensureBuilt } from '../toolchains/ensure-built.js';
import { writeStamp } from '../toolchains/fresh-files.js';
import { importReports } from '../toolchains/import-reports.js';
import { createJob, LOG, MissingProgram } from '../toolchains/job.js';
import { placeResolver } from '../toolchains/places.js';
import { resultOfRun, withProjectPaths, type TestFields } from '../toolchains/test-result.js';
import type { Selection, TestOutput, Toolchain } from '../toolchains/toolchain.js';

interface Arguments {
  journey?: string;
  reports?: string[];
  commit?: string;
  shard?: string;
  toolchain?: string;
  timeout?: number;
}

const notRun = (
  verdict: 'fail' | 'unverified',
  summary: string,
  findings: Finding[],
  next?: string,
): Outcome<TestFields> => ({ verdict, summary, findings, counts: countsOf([]), next });

export function selectTests(project: Project, files: string[], wanted?: string): Selection {
  const testsOf = journeyTestFinder(project, files);
  const chosen = selectJourneys(listJourneys(project), wanted);
  const journeys = chosen.map((journey) => {
    const { files: own, classes } = testsOf(journey);
    return { journey, files: own.map((file) => absolutePath(project, file)), classes };
  });
  return { journeys, narrowed: chosen.length > 0 && !isAll(wanted) };
}

function shardOf(text: string, toolchain: Toolchain): Selection['shard'] {
  const [index = 0, total = 0] = /^\d+\/\d+$/.test(text) ? text.split('/').map(Number) : [];
  if (index < 1 || index > total) refuse(`"shard" is a part and a total, such as 2/4; got "${text}".`);
  if (!toolchain.canShard)
    refuse(
      `${labelOf(toolchain)} cannot be sharded here; Playwright, Vitest, Jest and node:test can. Split by "journey" instead.`,
    );
  return { index, total };
}

async function buildIfNeeded(
  context: Context,
  files: string[],
  tester: Toolchain,
  asked?: string,
): Promise<Outcome<TestFields> | undefined> {
  const { config } = context.project;
  const builder =
    (config.build.command ?? config.test.command) ? chooseToolchain(context.project, files, 'build', asked) : tester;
  const build = await ensureBuilt(context, builder, { unlessImplied: true });
  if (!build || build.verdict === 'pass') return undefined;
  const summary =
    build.verdict === 'fail'
      ? `No test was run, because the current code does not build. ${build.summary}`
      : build.summary;
  return {
    ...notRun(build.verdict, summary, errorsIn(build.findings), 'Fix the build, then run-ui-tests'),
    logFile: build.logFile,
  };
}

/** What a runner's exit says that its report does not. */
async function problemsOf(
  { runner, exit, report, log: logName = LOG }: TestOutput,
  runFolder: string,
  signal: AbortSignal,
): Promise<Problem[]> {
  if (exit.timedOut)
    return [{ message: `${runner} was stopped at the time limit. Raise "timeout", or find the test that hangs.` }];
  if (exit.code === 0 || report.tests.some(({ status }) => status === 'failed')) return report.problems;
  if (report.problems.some(({ line, isOfOneFile }) => line ?? isOfOneFile)) return report.problems;
  const log = join(runFolder, logName);
  const compileErrors = errorsIn((await readBuildLog(log, signal)).findings()).filter(({ line }) => line);
  if (compileErrors.length > 0) return compileErrors;
  return [
    ...report.problems,
    {
      message: `${runner} exited with ${exit.code ?? 'a signal'} although no test failed. Its log ends:\n${await tailOf(log, 8)}`,
    },
  ];
}

/** A test file that does not load spoils nothing but itself; any other failure spoils all that its runner reported. */
function markedBroken(tests: Report['tests'], problems: Problem[] = []): Report['tests'] {
  const spoils = (test: TestCase, { file, isOfOneFile }: Problem): boolean => !isOfOneFile || file === test.file;
  return tests.map((test) => (problems.some((problem) => spoils(test, problem)) ? { ...test, broken: true } : test));
}

function journeysWithoutResults({ journeys, shard }: Selection, project: Project, report: Report): Finding[] {
  const ran = report.tests.filter(({ status }) => status !== 'skipped');
  const named = new Set(ran.flatMap(({ file, path }) => [file && absolutePath(project, file), ...path]));
  const placeless = ran.some(({ file }) => !file);
  return journeys
    .filter(
      ({ files, classes }) =>
        !shard &&
        !files.some((file) => named.has(file)) &&
        !classes.some(({ name }) => named.has(name)) &&
        !(placeless && files.length > 0 && classes.length === 0),
    )
    .map(({ journey, files }) => ({
      rule: 'journey-not-run',
      severity: 'error',
      file: journey.folder,
      message:
        files.length === 0 ? `Journey ${journey.name} has no test file.` : `No test of journey ${journey.name} ran.`,
      fix:
        files.length === 0
          ? "Put its test in the journey's folder, or name the journey in the test file."
          : "Check that its tests are not skipped, and that the runner's config includes them.",
    }));
}

async function runAndRecord(
  context: Context,
  toolchain: Toolchain,
  selection: Selection,
  seconds: number,
): Promise<Outcome<TestFields>> {
  const { project, signal } = context;
  const files = await projectFiles(project);
  const before = await readSources(project, files);
  const pictures = (): string[] => selection.journeys.flatMap(({ journey }) => screenshotsOf(project, journey));
  const stamps = new Map(pictures().map((file) => [file, writeStamp(absolutePath(project, file))]));
  const started = await startRun(project, 'test');
  const outputs = await toolchain.test(
    createJob(context, { folder: toolchain.folder, runFolder: started.folder, seconds }),
    selection,
  );

  const problemsByOutput = await Promise.all(outputs.map((output) => problemsOf(output, started.folder, signal)));
  const problems = problemsByOutput.flat();
  if (outputs.length === 0)
    problems.push({ message: 'No test runner was found. Add one, or set test.command in proofloop.config.json.' });
  const report = withProjectPaths(
    {
      ...mergeReports(outputs.map((output) => output.report)),
      tests: outputs.flatMap((output, index) => markedBroken(output.report.tests, problemsByOutput[index])),
      problems,
    },
    placeResolver(project, files, toolchain.folder),
  );
  const absent =
    problems.length === 0 && report.tests.length > 0 ? journeysWithoutResults(selection, project, report) : [];
  const judged = judgeReport({ ...report, problems: [...report.problems, ...absent] }, project.config.test.slowSeconds);

  const produced = pictures().filter((file) => stamps.get(file) !== writeStamp(absolutePath(project, file)));
  const leftover = pictures().filter((file) => !produced.includes(file));
  if (leftover.length > 0 && !selection.shard) {
    judged.findings.push({
      rule: 'leftover-screenshots',
      severity: 'warning',
      message: `${plural(leftover.length, 'screenshot')} not made by this run: ${listOf(leftover, 4)}.`,
      fix: 'Delete them, or have the test take them again.',
    });
  }
  const screenshots: Record<string, string> = {};
  for (const file of produced) screenshots[file] = (await hashFile(absolutePath(project, file))) ?? '';
  const scope = [
    selection.narrowed ? selection.journeys[0]?.journey.name : 'all',
    selection.shard && `${selection.shard.index}/${selection.shard.total}`,
  ]
    .filter(Boolean)
    .join(' shard ');
  const previous = listRuns(project, 'test').find((run) => run.scope === scope && run.tests.length > 0);
  const bundle = outputs.find(({ resultBundle }) => resultBundle)?.resultBundle;
  const resultBundle = bundle && relativePath(project, bundle);
  saveSecrets(project, started.id, report.secrets ?? []);
  const run = finishRun(project, started, {
    ...judged,
    scope,
    tests: saveRecordings(project, started, report.tests),
    screenshots,
    resultBundle,
    ...(await sealSources(project, before)),
  });
  const next =
    run.verdict === 'pass' ? 'coverage-table: green tests alone prove nothing' : 'Fix the failures, then run-ui-tests';
  return {
    ...resultOfRun(run, previous),
    screenshots: { produced, leftover },
    logFile: relativePath(project, join(started.folder, outputs[0]?.log ?? LOG)),
    resultBundle,
    next,
  };
}

export async function runTests(args: Arguments, context: Context): Promise<Outcome<TestFields>> {
  const { project } = context;
  if (args.reports?.length) return importReports(args.reports, args.commit, context);
  if (args.commit) refuse('"commit" says which code "reports" ran on, so it needs them.');
  const files = await projectFiles(project);
  const selection = selectTests(project, files, args.journey);
  const toolchain = chooseToolchain(project, files, 'test', args.toolchain);
  if (!toolchain) {
    const message = 'No test was run: no toolchain was found.';
    return notRun('unverified', message, [
      {
        rule: 'no-toolchain',
        severity: 'error',
        message,
        fix: 'Set test.command in proofloop.config.json, or pass existing "reports".',
      },
    ]);
  }
  if (args.shard) selection.shard = shardOf(args.shard, toolchain);
  try {
    return await withLock(
      context,
      'toolchain',
      async () =>
        (await buildIfNeeded(context, files, toolchain, args.toolchain)) ??
        runAndRecord(context, toolchain, selection, args.timeout ?? project.config.test.timeout),
    );
  } catch (error) {
    if (!(error instanceof MissingProgram)) throw error;
    return notRun('unverified', `No test was run: ${error.message} ${error.fix}`, [missingProgram(error)]);
  }
}
