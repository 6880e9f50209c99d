import type { Finding } from '../../schemas/finding.js';
import { journeyTestFinder } from '../code/journey-tests.js';
import type { Test } from '../code/model.js';
import { testReader } from '../code/read-tests.js';
import { stepsOf, wholeTest } from '../code/steps.js';
import { Workspace } from '../code/workspace.js';
import { latestCaptures } from '../coverage/captures.js';
import type { Evidence, JourneyEvidence } from '../coverage/model.js';
import { readJourneyDocument } from '../journeys/document.js';
import { isAll, listJourneys, screenshotsOf, selectJourneys } from '../journeys/journeys.js';
import { readState, statusOf } from '../journeys/state.js';
import { validProbes } from '../probe/store.js';
import { projectFiles } from '../project/files.js';
import { changedSince, git } from '../project/git.js';
import { absolutePath, type Context, type Project } from '../project/project.js';
import { isFile } from '../project/read.js';
import { messageOf } from '../project/refusal.js';
import { FROM_REPORTS, listRuns } from '../project/runs.js';
import { changeFinder, readSources, sourceFilter, sourcesHash, type Sources } from '../project/sources.js';
import { judgeScreens } from '../screens/classify.js';
import { readAttestations } from '../screens/verdicts.js';
import type { Spec } from '../spec/model.js';
import { readSpec } from '../spec/read-spec.js';
import { tagFinder } from '../spec/tags.js';

/** What the project's files say, before any picture or run is consulted. */
export interface Survey {
  spec: Spec;
  journeys: JourneyEvidence[];
  workspace: Workspace;
  findings: Finding[];
}

export async function survey(project: Project): Promise<Survey> {
  const [files, spec] = await Promise.all([projectFiles(project), readSpec(project)]);
  const workspace = new Workspace(project, files);
  const [all, state, testsOf, read, tagsIn] = [
    listJourneys(project),
    readState(project),
    journeyTestFinder(project, files),
    testReader(workspace),
    tagFinder(spec.criteria),
  ];
  const findings: Finding[] = [];
  const testsIn = (file: string): Test[] => {
    try {
      const { module, tests } = read(file);
      if (module.brokenLines[0])
        findings.push({
          rule: 'partial-parse',
          severity: 'warning',
          file,
          line: module.brokenLines[0],
          message: 'This file does not parse in full, so steps may be missed.',
          fix: 'Mend the syntax.',
        });
      return tests;
    } catch (error) {
      findings.push({ rule: 'unreadable-file', severity: 'error', file, message: messageOf(error) });
      return [];
    }
  };
  const journeys = all.map((journey): JourneyEvidence => {
    const { steps: described, ...document } = readJourneyDocument(project, journey);
    const { files: testFiles, classes } = testsOf(journey);
    const tests = testFiles
      .flatMap(testsIn)
      .filter(
        ({ path, at }) =>
          at.module.language !== 'swift' ||
          !classes.some(({ file }) => file === at.module.file) ||
          classes.some(({ name }) => name === path[0]),
      );
    const steps = tests.flatMap((test) => stepsOf(test, (text) => tagsIn(text).length > 0));
    return {
      ...journey,
      ...document,
      described,
      status: statusOf(state, journey, all),
      testFiles,
      steps,
      wholeTests: tests.map(wholeTest),
      screenshots: screenshotsOf(project, journey),
    };
  });
  return { spec, journeys, workspace, findings };
}

/** Undefined stands for all journeys, and with them the criteria that none maps. */
export function scopeOf(journeys: JourneyEvidence[], wanted: string | undefined): JourneyEvidence[] | undefined {
  if (isAll(wanted)) return undefined;
  const names = selectJourneys(journeys, wanted).map(({ name }) => name);
  return journeys.filter(({ name }) => names.includes(name));
}

/** The sources changed since each committed, unmodified screenshot was last committed. */
async function historyOf(
  project: Project,
  journey: JourneyEvidence,
  files: string[],
  changes: Map<string, Promise<string[] | undefined>>,
): Promise<[string, string[]][]> {
  const log =
    files.length > 0
      ? await git(
          project,
          '-c',
          'core.quotePath=false',
          'log',
          '--format=%x01%H',
          '--name-only',
          '--relative',
          '--',
          journey.screenshotFolder,
        )
      : undefined;
  if (!log) return [];
  const changedAfter = (commit: string): Promise<string[] | undefined> =>
    changes.get(commit) ?? changes.set(commit, changedSince(project, commit)).get(commit) ?? Promise.resolve(undefined);
  const commits = log.split('\x01').map((entry) => entry.split('\n'));
  const found: [string, string[]][] = [];
  for (const file of files) {
    const commit = commits.find((lines) => lines.includes(file))?.[0];
    const changed = commit ? await changedAfter(commit) : undefined;
    if (changed && !changed.includes(file)) found.push([file, changed.filter(sourceFilter(project))]);
  }
  return found;
}

export interface Gathered extends Evidence {
  workspace: Workspace;
  sources: Sources;
  scope?: JourneyEvidence[];
}

/** Reads all the evidence for the journeys that `wanted` names. */
export async function gatherEvidence(context: Context, wanted: string | undefined): Promise<Gathered> {
  const { project } = context;
  const { spec, journeys, workspace, findings } = await survey(project);
  const scope = scopeOf(journeys, wanted);
  const chosen = scope ?? journeys;
  // Results from unknown code are no evidence at all.
  const runs = listRuns(project).filter((run) => run.sources);
  const pictures = [
    ...chosen.flatMap(({ screenshots }) => screenshots),
    ...latestCaptures(runs).flatMap(({ results: [own] }) => own.screenshot ?? []),
  ];
  const [judged, sources] = await Promise.all([judgeScreens(context, pictures), readSources(project, workspace.files)]);
  const screens = new Map(judged.map((screen) => [screen.file, screen]));
  const changes = changeFinder(project, sources);
  const journeyTests = new Set(journeys.flatMap(({ testFiles }) => testFiles));
  const bearsOn =
    (journey?: JourneyEvidence) =>
    (file: string): boolean =>
      !journey || !journeyTests.has(file) || journey.testFiles.includes(file);

  const imported = new Set(runs.flatMap(({ scope, volatile }) => (scope === FROM_REPORTS ? volatile : [])));
  const isSource = (path: string): boolean =>
    !imported.has(path) && (path in sources || !isFile(absolutePath(project, path)));
  const changedSinceCommit = new Map<string, string[]>();
  const commitChanges = new Map<string, Promise<string[] | undefined>>();
  for (const journey of chosen) {
    const unrecorded = journey.screenshots.filter(
      (file) => !runs.some((run) => run.screenshots[file] === screens.get(file)?.hash),
    );
    for (const [file, changed] of await historyOf(project, journey, unrecorded, commitChanges))
      changedSinceCommit.set(file, changed.filter(bearsOn(journey)).filter(isSource));
  }
  const unreadable = chosen.flatMap(({ problem, folder, coverage, document }): Finding[] => {
    if (problem) return [{ rule: 'journey-unreadable', severity: 'error', file: folder, message: problem }];
    return coverage.length > 0
      ? []
      : [
          {
            rule: 'no-spec-coverage',
            severity: 'warning',
            file: document,
            message: 'It has no "Spec Coverage" section, so it maps no criterion.',
            fix: 'Add "## Spec Coverage" with lines like "- P0-1: Title — criteria 1, 2".',
          },
        ];
  });
  return {
    spec,
    journeys,
    scope,
    workspace,
    sources,
    screens,
    runs,
    changedSinceCommit,
    probes: (await validProbes(workspace, sources)).probes,
    attestations: readAttestations(project),
    sourcesHash: sourcesHash(sources),
    findings: [...findings, ...unreadable],
    changedSince: (run, journey) => changes(run)?.filter(bearsOn(journey)),
  };
}
