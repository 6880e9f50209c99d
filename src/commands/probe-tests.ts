import type { Outcome } from '../../schemas/result.js';
import { linkingOf } from '../coverage/links.js';
import type { Linked } from '../coverage/probes.js';
import { scopeOf, survey } from '../evidence/survey.js';
import { withLock } from '../project/lock.js';
import type { Context } from '../project/project.js';
import { hashOf } from '../project/read.js';
import { refuse } from '../support/refusal.js';
import { readSources, sourcesHash } from '../project/sources.js';
import { listOf } from '../support/words.js';
import type { Criterion } from '../spec/model.js';
import { missingProgram } from './build-app.js';
import { chooseToolchain } from '../toolchains/detect.js';
import { MissingProgram } from '../toolchains/job.js';
import { selectTests } from './run-ui-tests.js';
import { javascriptLab } from '../probe/javascript-lab.js';
import type { Lab, Probe, Target } from '../probe/model.js';
import { planner, readBudget } from '../probe/plan.js';
import { resultOf, type Fields } from '../probe/result.js';
import { createSandbox } from '../probe/sandbox.js';
import { hashesFor, keyOf, saveProbes, validProbes } from '../evidence/stored-probes.js';
import { swiftLab } from '../probe/swift-lab.js';
import { findTargets } from '../probe/targets.js';
import { tryMutant, type Finding } from '../probe/trial.js';

interface Arguments {
  journey?: string;
  targets?: string[];
  since?: string;
  budget?: string;
  toolchain?: string;
}

interface Campaign {
  targets: Target[];
  /** The caller named them, so those that no test reaches are worth telling. */
  areNamed: boolean;
  links: Linked[];
  criteria: Criterion[];
  budget: ReturnType<typeof readBudget>;
  earlier: (target: Target) => Probe | undefined;
  toProbe: (target: Target, finding: Finding) => Probe;
}

const stopped = (rule: string, summary: string, fix?: string): Outcome<Fields> => ({
  verdict: 'unverified',
  summary,
  findings: [{ rule, severity: 'error', message: summary, fix }],
  mutants: [],
});

async function carryOut(
  { progress }: Context,
  lab: Lab,
  { targets, areNamed, links, criteria, budget, earlier, toProbe }: Campaign,
): Promise<Outcome<Fields> | { probes: Probe[]; untried: Target[]; reused: number }> {
  const deadline = Date.now() + budget.seconds * 1000;
  progress('Running the tests unchanged');
  const { tests, broken } = await lab.baseline();
  const red = tests.filter(({ passed }) => !passed).map(({ file, title }) => [file, title].filter(Boolean).join(': '));
  if (broken ?? (red.length > 0 || tests.length === 0))
    return stopped(
      'not-green',
      `Nothing was probed, because the unchanged tests are not green. ${broken ?? (red.length > 0 ? `Failing: ${listOf(red, 3)}.` : 'No test ran.')}`,
      'run-ui-tests shows the details.',
    );

  const isReached = ({ id }: Target): boolean => tests.some(({ hits }) => hits.has(id));
  const chosen =
    areNamed || links.length === 0 || !targets.some(isReached)
      ? targets
      : targets.filter((target) => isReached(target) || lab.uncompilable.has(target.id));
  const probes = chosen.flatMap((target) => earlier(target) ?? []);
  const reused = probes.length;
  let untried = chosen.filter((target) => !earlier(target));
  for (const target of untried.filter((other) => !isReached(other)))
    probes.push(toProbe(target, await tryMutant(lab, target, tests)));
  untried = untried.filter(isReached);

  const next = planner(links, criteria, tests);
  const fresh: Probe[] = [];
  for (
    let target;
    fresh.length < budget.mutants && Date.now() < deadline && (target = next(untried, [...probes, ...fresh]));
  ) {
    progress(`Emptying ${target.name}() in ${target.file} (${fresh.length + 1})`);
    fresh.push(toProbe(target, await tryMutant(lab, target, tests)));
    untried = untried.toSpliced(untried.indexOf(target), 1);
  }
  // Tests that by now fail with no mutant at all have caught nothing.
  const catches = fresh.filter(({ outcome }) => outcome === 'caught');
  const catchers = tests.filter(({ file }) =>
    catches.some(({ trials }) => trials.some((trial) => !trial.passed && trial.file === file)),
  );
  const control = catchers.length > 0 ? await lab.run(undefined, catchers, true) : undefined;
  if (control && (control.broken ?? control.tests.some(({ passed }) => !passed))) {
    for (const probe of catches)
      Object.assign(probe, {
        outcome: 'invalid',
        trials: [],
        note: 'its tests also fail with nothing emptied: they are flaky, or depend on what an earlier run left',
      });
  }
  return { probes: [...probes, ...fresh], untried, reused };
}

export async function probeTests(args: Arguments, context: Context): Promise<Outcome<Fields>> {
  const { project } = context;
  const budget = readBudget(args.budget);
  const surveyed = await survey(project);
  const { journeys: all, workspace } = surveyed;
  const { criteria } = surveyed.spec;
  const journeys = scopeOf(all, args.journey) ?? all;
  const names = journeys.map(({ name }) => name);
  const journeyFiles = journeys.flatMap(({ testFiles }) => testFiles);
  if (journeys.length > 0 && journeyFiles.length === 0) refuse(`${listOf(names)} has no test file to probe.`);
  const tester =
    chooseToolchain(project, workspace.files, 'test', args.toolchain) ??
    refuse('There are no tests to probe. Add a "test" script, or set test.command in proofloop.config.json.');
  const isSwift = /^(swift|xcodebuild)$/.test(tester.name);
  const targets = await findTargets(workspace, args, isSwift);
  if (targets.length === 0)
    return stopped(
      'no-targets',
      args.since
        ? `No function changed since ${args.since}.`
        : 'No JavaScript, TypeScript or Swift function was found to empty.',
    );

  const links = linkingOf(surveyed).links.filter(({ journey }) =>
    journey ? journeys.includes(journey) : all.length === 0,
  );
  const keyOfTarget = ({ file, name, hash }: Target): string => keyOf({ file, function: name, functionHash: hash });

  return withLock(context, 'toolchain', async () => {
    const sources = await readSources(project, workspace.files);
    const stored = await validProbes(workspace, sources);
    const ownScope = (probe: Probe): boolean => probe.journeys.join() === names.join();
    const key = hashOf(JSON.stringify([sourcesHash(sources), names, targets.map(keyOfTarget)]));
    const repeat =
      stored.finished?.key === key
        ? stored.probes.filter((probe) => ownScope(probe) && stored.finished?.functions.includes(keyOf(probe)))
        : undefined;
    if (repeat) return resultOf(repeat, links, criteria, [], repeat.length);

    const fileHashes = hashesFor(workspace, sources, journeyFiles.length > 0 ? journeyFiles : [undefined]);
    const sandbox = createSandbox(project, workspace.files);
    let lab: Lab | undefined;
    try {
      const builder =
        (project.config.build.command ?? project.config.test.command)
          ? chooseToolchain(project, workspace.files, 'build', args.toolchain)
          : tester;
      const setting = { context, workspace, sandbox, targets, tester, builder, journeyFiles };
      lab = isSwift
        ? swiftLab(setting, selectTests(sandbox.project, workspace.files, args.journey))
        : await javascriptLab(setting);
      const done = await carryOut(context, lab, {
        targets,
        areNamed: Boolean(args.targets?.length || args.since),
        links,
        criteria,
        budget,
        earlier: (target) =>
          stored.probes.find(
            (probe) =>
              keyOf(probe) === keyOfTarget(target) &&
              ownScope(probe) &&
              probe.trials.length > 0 &&
              Object.keys(fileHashes).every((file) => file in probe.fileHashes),
          ),
        toProbe: ({ file, name, line, hash }, finding) => ({
          ...finding,
          file,
          function: name,
          line,
          functionHash: hash,
          journeys: names,
          fileHashes,
        }),
      });
      if ('verdict' in done) return done;
      const { probes, untried, reused } = done;
      const replaced = new Set(probes.map(keyOf));
      const isFinished =
        untried.length === 0 &&
        probes.some(({ trials }) => trials.length > 0) &&
        !probes.some(({ note }) => note?.includes('flaky'));
      saveProbes(project, {
        probes: [...stored.probes.filter((probe) => !(ownScope(probe) && replaced.has(keyOf(probe)))), ...probes],
        finished: isFinished ? { key, functions: [...replaced] } : undefined,
      });
      return resultOf(
        probes,
        links,
        criteria,
        untried.map(({ file, name }) => `${file}#${name}`),
        reused,
      );
    } catch (error) {
      if (!(error instanceof MissingProgram)) throw error;
      return {
        verdict: 'unverified',
        summary: `Nothing was probed: ${error.message} ${error.fix}`,
        findings: [missingProgram(error)],
        mutants: [],
      };
    } finally {
      await lab?.close();
      sandbox.remove();
    }
  });
}
