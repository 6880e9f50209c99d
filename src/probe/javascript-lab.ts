import { once } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { errorsIn } from '../../schemas/finding.js';
import { wordsOf } from '../project/command.js';
import { tailOf } from '../project/log-lines.js';
import { absolutePath, relativePath, type Context } from '../project/project.js';
import { isFile } from '../project/read.js';
import { groupBy, unique } from '../support/lists.js';
import { refuse } from '../support/refusal.js';
import type { Workspace } from '../syntax/workspace.js';
import { readBuildLog } from '../toolchains/build.js';
import { createJob, LOG } from '../toolchains/job.js';
import { readNodePackage, type Invocation } from '../toolchains/node-package.js';
import { flagsOnly, NODE_RUNNERS, playwright, type NodeRunner } from '../toolchains/node-runners.js';
import type { Job, Toolchain } from '../toolchains/toolchain.js';
import { instrument } from './instrument.js';
import type { Lab, Observation, Observed, Target } from './model.js';
import { observationOf, runPlaywright } from './playwright-trials.js';
import type { Sandbox } from './sandbox.js';
import { openSwitchboard, type Hit } from './switchboard.js';

export interface Setting {
  context: Context;
  workspace: Workspace;
  sandbox: Sandbox;
  targets: Target[];
  tester: Toolchain;
  builder?: Toolchain;
  /** The test files of the journeys that are probed; none in a plain project. */
  journeyFiles: string[];
}

/** `tests` are the ones to run again; with none, all run. */
type Runner = (
  job: Job,
  mutant: number | undefined,
  tests: Observed[] | undefined,
  patient: boolean,
) => Promise<Observation>;

// Jest writes no report when it bails, and node:test cannot bail; they stop early by being given one file at a time.
const BAIL: Record<string, string[]> = { Vitest: ['--bail=1'], Mocha: ['--bail'] };
const ONE_FILE_AT_A_TIME = ['Jest', 'node:test'];
const hitsOf = (hits: Hit[]): Observed['hits'] => new Map(hits.flatMap(({ ids }) => ids).map((id) => [id, {}]));

async function freePort(): Promise<string> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const address = server.address();
  await once(server.close(), 'close');
  return String(typeof address === 'object' ? address?.port : '');
}

export async function javascriptLab({
  context,
  workspace,
  sandbox,
  targets,
  tester,
  builder,
  journeyFiles,
}: Setting): Promise<Lab> {
  const { project, control } = sandbox;
  const board = await openSwitchboard(control);
  const uncompilable = new Set<number>();
  const env: Record<string, string> = {};
  const timing = { baselineSeconds: project.config.test.timeout, slowestMs: 0 };
  const jobFor = (seconds: number, folder = tester.folder): Job =>
    createJob({ ...context, project, progress: () => undefined }, { folder, runFolder: control, seconds, env });

  const unitRunner =
    (runner: NodeRunner, invocation: Invocation): Runner =>
    async (job, mutant, tests) => {
      const files = unique(tests?.flatMap(({ file }) => file ?? []) ?? []).map((file) => absolutePath(project, file));
      const args =
        files.length > 0 && !runner.ui && runner.name !== 'Bun'
          ? [...flagsOnly(invocation.args), ...files, ...(BAIL[runner.name] ?? [])]
          : invocation.args;
      const [{ exit, report }, hits] = await board.listen(mutant, () =>
        runner.run(job, { ...invocation, args }, { journeys: [], narrowed: false }),
      );
      if (exit.timedOut)
        return {
          tests: (tests ?? []).map((test) => ({ ...test, passed: false, hits: hitsOf(hits) })),
          broken: tests ? undefined : `${runner.name} was stopped at the time limit.`,
        };
      const observed = [
        ...groupBy(
          report.tests.filter(({ status }) => status !== 'skipped'),
          ({ file }) => file,
        ),
      ].map(([file, results]): Observed => {
        const failed = results.find(({ status }) => status === 'failed');
        const own = hits.filter((hit) => hit.file === file || !report.tests.some((other) => other.file === hit.file));
        return {
          runner: runner.name,
          file: file && relativePath(project, file),
          title: failed?.path.join(' › ') ?? 'its tests',
          passed: !failed,
          failedAt: failed?.failure?.file === file ? failed?.failure?.line : undefined,
          hits: hitsOf(own),
        };
      });
      return {
        tests: observed,
        broken:
          observed.every(({ passed }) => passed) && exit.code !== 0
            ? (report.problems[0]?.message ?? `${runner.name} exited with ${exit.code}.`)
            : undefined,
      };
    };

  const browserRunner =
    (invocation: Invocation): Runner =>
    async (job, mutant, tests, patient) => {
      const short = Math.max(1000, timing.slowestMs * 3);
      const timeouts = !tests
        ? {}
        : patient
          ? { actionMs: Math.max(10_000, timing.slowestMs * 10) }
          : { expectMs: short, actionMs: short };
      const once = (): ReturnType<typeof runPlaywright> =>
        runPlaywright(job, invocation, tests ?? journeyFiles.map((file) => ({ file })), timeouts);
      let [report, hits] = await board.listen(mutant, once);
      // The user's own dev server may hold the port. A config that reads PORT can be moved off it.
      if (!tests && /already used/.test(report.errors.join())) {
        env.PORT = await freePort();
        [report, hits] = await board.listen(mutant, () =>
          runPlaywright(
            jobFor(timing.baselineSeconds),
            invocation,
            journeyFiles.map((file) => ({ file })),
            timeouts,
          ),
        );
      }
      if (!tests) timing.slowestMs = Math.max(0, ...report.tests.map(({ slowestMs }) => slowestMs));
      const observation = observationOf(job, report, hits);
      const taken = /(\S+) is already used/.exec(observation.broken ?? '')?.[1];
      return taken
        ? {
            tests: [],
            broken: `A server is already running at ${taken}, and it serves the unchanged code. Stop it, then probe again.`,
          }
        : observation;
    };

  const commandRunner =
    (command: string[]): Runner =>
    async (job, mutant) => {
      const [exit, hits] = await board.listen(mutant, () => job.run(command));
      return { tests: [{ runner: 'command', title: command.join(' '), passed: exit.code === 0, hits: hitsOf(hits) }] };
    };

  const folder = absolutePath(project, tester.folder);
  const manifest = isFile(join(folder, 'package.json')) ? readNodePackage(folder) : undefined;
  const configured = project.config.test.command;
  const found = NODE_RUNNERS.flatMap((runner) =>
    [manifest && !configured ? runner.find(manifest) : undefined].flatMap((invocation) =>
      invocation ? { runner, invocation } : [],
    ),
  );
  // A unit test that notices says nothing about a journey's step, so a journey is probed by its own tests alone.
  const wanted =
    journeyFiles.length > 0 && found.some(({ runner }) => runner.ui) ? found.filter(({ runner }) => runner.ui) : found;
  const runners = new Map(
    wanted.map(({ runner, invocation }): [string, Runner] => [
      runner.name,
      runner === playwright ? browserRunner(invocation) : unitRunner(runner, invocation),
    ]),
  );
  const command = configured
    ? wordsOf(configured)
    : manifest?.scripts.test
      ? [manifest.manager, 'run', 'test']
      : undefined;
  if (runners.size === 0)
    runners.set(
      'command',
      commandRunner(
        command ??
          refuse('There are no tests to probe. Add a "test" script, or set test.command in proofloop.config.json.'),
      ),
    );

  const byFile = groupBy(targets, ({ file }) => file);
  const restore = (file: string): void => writeFileSync(absolutePath(project, file), workspace.text(file));

  /** Builds once with every switch in. Files that do not compile with theirs are put back. */
  async function build(): Promise<string | undefined> {
    for (const [file, own] of byFile)
      writeFileSync(absolutePath(project, file), instrument(workspace.text(file), file, own, board));
    for (let left = [...byFile.keys()]; builder?.build;) {
      rmSync(join(control, LOG), { force: true });
      if ((await builder.build(jobFor(project.config.build.timeout, builder.folder))).exit.code === 0) break;
      if (left.length === 0) return `The build fails:\n${await tailOf(join(control, LOG), 8)}`;
      const blamed = errorsIn((await readBuildLog(join(control, LOG), context.signal)).findings()).map(
        ({ file = '' }) => file,
      );
      const culprits = left.filter((file) =>
        blamed.some((path) => path && (path.endsWith(file) || file.endsWith(path))),
      );
      for (const file of culprits.length > 0 ? culprits : left) {
        restore(file);
        for (const { id } of byFile.get(file) ?? []) uncompilable.add(id);
      }
      left = left.filter((file) => !uncompilable.has(byFile.get(file)?.[0].id ?? -1));
    }
    return undefined;
  }

  async function runAll(
    seconds: number,
    mutant: number | undefined,
    tests: Observed[] | undefined,
    patient: boolean,
  ): Promise<Observation> {
    const all: Observation = { tests: [] };
    const batches = [...runners].flatMap(([name, run]): [Runner, Observed[] | undefined][] => {
      const own = tests?.filter(({ runner }) => runner === name);
      return own && ONE_FILE_AT_A_TIME.includes(name)
        ? own.map((test) => [run, [test]])
        : own?.length === 0
          ? []
          : [[run, own]];
    });
    for (const [run, own] of batches) {
      const { tests: seen, broken, failedToStart } = await run(jobFor(seconds), mutant, own, patient);
      Object.assign(all, { tests: [...all.tests, ...seen], broken, failedToStart });
      if (broken || seen.some(({ passed }) => !passed)) break;
    }
    return all;
  }

  return {
    uncompilable,
    async baseline() {
      const broken = await build();
      const started = Date.now();
      const observation = broken
        ? { tests: [], broken }
        : await runAll(timing.baselineSeconds, undefined, undefined, true);
      timing.baselineSeconds = (Date.now() - started) / 1000;
      return observation;
    },
    run: (target, tests, patient) =>
      runAll(timing.baselineSeconds * (patient ? 10 : 3) + (patient ? 60 : 40), target?.id, tests, patient),
    close: async () => board.close(),
  };
}
