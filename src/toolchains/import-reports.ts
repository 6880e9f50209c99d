import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, posix } from 'node:path';
import type { Finding } from '../../schemas/finding.js';
import type { Outcome } from '../../schemas/result.js';
import { expandPaths, projectFiles } from '../project/files.js';
import { changedSince, commitOf } from '../project/git.js';
import { withLock } from '../project/lock.js';
import { absolutePath, type Context } from '../project/project.js';
import { isFile, isFolder } from '../project/read.js';
import { finishRun, FROM_REPORTS, startRun } from '../project/runs.js';
import { saveSecrets } from '../project/secrets.js';
import { readSources, saveSources, sourceFilter, type Sources } from '../project/sources.js';
import { saveChallenges, saveRecordings } from '../recording/store.js';
import { judgeReport } from '../results/judge.js';
import { mergeAsWhole, readReport } from '../results/read-report.js';
import type { Report } from '../results/report.js';
import { unique } from '../support/lists.js';
import { refuse } from '../support/refusal.js';
import { listOf, round } from '../support/words.js';
import { createJob, MissingProgram } from './job.js';
import { placeResolver } from './places.js';
import { resultOfRun, withProjectPaths, type TestFields } from './test-result.js';
import { exportTests } from './xcresult.js';

async function readBundle(context: Context, bundle: string): Promise<Report> {
  const runFolder = mkdtempSync(join(tmpdir(), 'proofloop-xcresult-'));
  const instead = `On a Mac with Xcode 16 or later, save the output of \`xcrun xcresulttool get test-results tests --path <bundle>\`, and pass that.`;
  try {
    const json = await exportTests(
      createJob(context, { folder: '.', runFolder, seconds: 300 }),
      absolutePath(context.project, bundle),
      'tests',
    );
    return await readReport(json ?? refuse(`xcresulttool could not read ${bundle}. ${instead}`));
  } catch (error) {
    return error instanceof MissingProgram
      ? refuse(`${bundle} is a result bundle, and xcrun is not installed. ${instead}`)
      : Promise.reject(error);
  } finally {
    rmSync(runFolder, { recursive: true, force: true });
  }
}

/** Why the reports are no evidence for the code in the working tree; undefined if they are. */
async function doubtAbout(
  { project }: Context,
  commit: string | undefined,
  reports: string[],
  sources: Sources,
): Promise<string | undefined> {
  if (!commit) return 'no "commit" was given';
  const known = await commitOf(project, commit);
  const changed = known && (await changedSince(project, known));
  if (!changed) return `git does not know the commit "${commit}" here`;
  const differing = changed.filter(
    (file) =>
      sourceFilter(project)(file) &&
      (file in sources || !isFile(absolutePath(project, file))) &&
      !reports.some((report) => file === report || file.startsWith(`${report}/`)),
  );
  return differing.length > 0 ? `${listOf(differing, 3)} changed since ${commit}` : undefined;
}

/** A run's folder also holds its runners' own reports and logs, which its run.json has summed up. */
function withoutInsidesOfRuns(paths: string[]): string[] {
  const runFiles = paths.filter((path) => /-(test|build|capture)\/run\.json$/.test(path));
  const folders = [
    ...runFiles.map(posix.dirname),
    ...runFiles.map((path) => `${posix.dirname(posix.dirname(path))}/sources`),
  ];
  const isInsideRun = (path: string): boolean => folders.some((folder) => path.startsWith(`${folder}/`));
  return paths.filter((path) => path.endsWith('-test/run.json') || !isInsideRun(path));
}

/** Judges results made elsewhere. They are recorded as evidence only if they ran on this very code. */
export async function importReports(
  patterns: string[],
  commit: string | undefined,
  context: Context,
): Promise<Outcome<TestFields>> {
  const { project } = context;
  const isBundle = (path: string): boolean => /\.xcresult\/?$/.test(path) && isFolder(absolutePath(project, path));
  const paths: string[] = [];
  for (const pattern of patterns) {
    const found = isBundle(pattern)
      ? [pattern.replace(/\/$/, '')]
      : await expandPaths(
          project,
          [pattern],
          (file) =>
            !isFolder(absolutePath(project, pattern)) || /\.(xml|jsonl?|log|xcresult\/Info\.plist)$/i.test(file),
        );
    if (found.length === 0) refuse(`No report matches ${pattern}.`);
    paths.push(...found.map((file) => file.replace(/(\.xcresult)\/.*/, '$1')));
  }
  const reports: Report[] = [];
  for (const path of withoutInsidesOfRuns(unique(paths)))
    reports.push(await (isBundle(path) ? readBundle(context, path) : readReport(absolutePath(project, path))));
  const files = await projectFiles(project);
  const resolve = placeResolver(project, files);
  const report = mergeAsWhole(reports.map((one) => withProjectPaths(one, resolve)));
  const judged = {
    ...judgeReport(report, project.config.test.slowSeconds),
    tests: report.tests,
    seconds: round(report.seconds ?? 0),
  };

  const sources = commit ? await readSources(project, files) : {};
  const doubt = await doubtAbout(context, commit, paths, sources);
  if (doubt) {
    const note: Finding = {
      rule: 'not-evidence',
      severity: commit ? 'warning' : 'note',
      message: `This verdict describes the reports. They are not evidence for the current code: ${doubt}.`,
    };
    return resultOfRun({ ...judged, findings: [...judged.findings, note] });
  }
  await withLock(context, 'toolchain', async () => {
    const started = await startRun(project, 'test');
    saveSecrets(project, started.id, report.secrets ?? []);
    saveChallenges(project, started, report.challenges ?? {});
    finishRun(project, started, {
      ...judged,
      tests: saveRecordings(project, started, report.tests),
      scope: FROM_REPORTS,
      broken: report.problems.length > 0,
      sources: saveSources(project, sources),
      volatile: paths,
    });
  });
  return { ...resultOfRun(judged), next: 'coverage-table' };
}
