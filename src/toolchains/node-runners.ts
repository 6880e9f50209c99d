import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { recordingEnv } from '../recording/environment.js';
import { escapeRegExp } from '../support/words.js';
import { addCypressPictures } from './cypress-pictures.js';
import { filesWrittenBy } from './fresh-files.js';
import { outputOf } from './job.js';
import { invocationOf, type Invocation, type NodePackage } from './node-package.js';
import type { Job, Selection, TestOutput } from './toolchain.js';

export interface NodeRunner {
  name: string;
  /** UI runners are narrowed to a journey's files; unit runners run whole. */
  ui: boolean;
  find: (manifest: NodePackage) => Invocation | undefined;
  run: (job: Job, invocation: Invocation, selection: Selection) => Promise<TestOutput>;
}

const PLAIN: Invocation = { args: [], env: {} };
const shardFlag = ({ shard }: Selection, flag = '--shard'): string[] =>
  shard ? [`${flag}=${shard.index}/${shard.total}`] : [];
const chosenFiles = ({ narrowed, journeys }: Selection): string[] =>
  narrowed ? journeys.flatMap(({ files }) => files) : [];

const STANDS_ALONE =
  /^--(test|run|ci|silent|verbose|runInBand|globals|quiet|forbid-only|recursive|exit|check-leaks|fully-parallel|experimental-[\w-]+|no-[\w-]+)$/;

/** Keeps a script's flags and drops its file filters, which would add to ours. */
export const flagsOnly = (args: string[]): string[] =>
  args.filter(
    (word, index) =>
      word.startsWith('-') || (/^-[\w-]+$/.test(args[index - 1] ?? '') && !STANDS_ALONE.test(args[index - 1] ?? '')),
  );

export const playwright: NodeRunner = {
  name: 'Playwright',
  ui: true,
  find: (manifest) =>
    invocationOf(manifest, /^playwright test\b/) ??
    (manifest.hasConfig('playwright') || manifest.dependsOn('@playwright/test') ? PLAIN : undefined),
  async run(job, { args, env }, selection) {
    // Playwright takes file arguments as regular expressions.
    const filters = chosenFiles(selection).map((file) => `${escapeRegExp(file)}$`);
    const own = args.slice(1);
    const command = [
      'playwright',
      'test',
      ...filters,
      ...(filters.length > 0 ? flagsOnly(own) : own),
      ...shardFlag(selection),
    ];
    const [exit, reports] = await filesWrittenBy(job.runFolder, ['playwright-*/report.json'], () =>
      job.run(command, { env: { ...env, ...recordingEnv(job.runFolder) } }),
    );
    return outputOf(this.name, exit, reports);
  },
};

const cypress: NodeRunner = {
  name: 'Cypress',
  ui: true,
  find: (manifest) => invocationOf(manifest, /^cypress run\b/) ?? (manifest.hasConfig('cypress') ? PLAIN : undefined),
  async run(job, { args, env }, selection) {
    const files = chosenFiles(selection);
    const reporter = [
      '--reporter',
      'junit',
      '--reporter-options',
      `mochaFile=${join(job.runFolder, 'cypress-[hash].xml')}`,
    ];
    const command = [
      'cypress',
      'run',
      ...args.slice(1),
      ...reporter,
      ...(files.length > 0 ? ['--spec', files.join(',')] : []),
    ];
    const [[exit, reports], pictures] = await filesWrittenBy(job.cwd, ['**/*.{cy,spec}.*/**/*.png'], () =>
      filesWrittenBy(job.runFolder, ['cypress-*.xml'], () => job.run(command, { env })),
    );
    const output = await outputOf(this.name, exit, reports);
    addCypressPictures(output.report.tests, pictures, job.cwd);
    return output;
  },
};

const vitest: NodeRunner = {
  name: 'Vitest',
  ui: false,
  find: (manifest) =>
    invocationOf(manifest, /^vitest\b/) ??
    (manifest.dependsOn('vitest') || manifest.hasConfig('vitest') ? PLAIN : undefined),
  async run(job, { args, env }, selection) {
    const report = join(job.runFolder, 'vitest.json');
    const own = args.filter((word) => !['run', 'watch', '--run'].includes(word));
    const command = [
      'vitest',
      'run',
      ...own,
      '--reporter=default',
      '--reporter=json',
      `--outputFile.json=${report}`,
      '--passWithNoTests',
      ...shardFlag(selection),
    ];
    return outputOf(this.name, await job.run(command, { env }), [report]);
  },
};

const jest: NodeRunner = {
  name: 'Jest',
  ui: false,
  find(manifest) {
    for (const wrapper of ['react-scripts', 'craco', 'react-app-rewired']) {
      const wrapped = invocationOf(manifest, new RegExp(`^${wrapper} test( |$)`));
      if (wrapped) return { ...wrapped, program: [wrapper, 'test', '--watchAll=false'], args: wrapped.args.slice(1) };
    }
    const throughNode = invocationOf(manifest, /^node .*jest/);
    if (!throughNode)
      return (
        invocationOf(manifest, /^jest\b/) ??
        (manifest.dependsOn('jest') || manifest.hasConfig('jest') ? PLAIN : undefined)
      );
    const script = throughNode.args.findIndex((word) => word.includes('jest'));
    return {
      args: throughNode.args.slice(script + 1),
      env: { NODE_OPTIONS: throughNode.args.slice(0, script).join(' '), ...throughNode.env },
    };
  },
  async run(job, { program = ['jest'], args, env }, selection) {
    const report = join(job.runFolder, 'jest.json');
    const command = [
      ...program,
      ...args,
      '--json',
      `--outputFile=${report}`,
      '--testLocationInResults',
      '--passWithNoTests',
      ...shardFlag(selection),
    ];
    return outputOf(this.name, await job.run(command, { env }), [report]);
  },
};

const nodeTest: NodeRunner = {
  name: 'node:test',
  ui: false,
  find(manifest) {
    const throughTsx = invocationOf(manifest, /^tsx (.* )?--test( |$)/);
    return (
      invocationOf(manifest, /^node (.* )?--test( |$)/) ??
      (throughTsx && { ...throughTsx, args: ['--import=tsx', ...throughTsx.args] })
    );
  },
  async run(job, { args, env }, selection) {
    const report = join(job.runFolder, 'node-test.jsonl');
    const reporters = [
      '--test-reporter=spec',
      '--test-reporter-destination=stdout',
      `--test-reporter=${new URL('../results/node-test-reporter.js', import.meta.url).href}`,
      `--test-reporter-destination=${report}`,
    ];
    // The script counted on a shell to expand its globs, and Node 20 does not.
    const expand = (pattern: string): string[] =>
      globSync(pattern, { cwd: job.cwd, absolute: true, ignore: ['**/node_modules/**'] }).sort();
    const own = args.flatMap((word) =>
      word.includes('*') && !word.startsWith('-') && expand(word).length > 0 ? expand(word) : word,
    );
    return outputOf(
      this.name,
      await job.run(['node', ...reporters, ...shardFlag(selection, '--test-shard'), ...own], { env }),
      [report],
    );
  },
};

const mocha: NodeRunner = {
  name: 'Mocha',
  ui: false,
  find: (manifest) => invocationOf(manifest, /^mocha( |$)/),
  async run(job, { args, env }) {
    const report = join(job.runFolder, 'mocha.xml');
    const command = ['mocha', ...args, '--reporter=xunit', `--reporter-option=output=${report}`];
    return outputOf(this.name, await job.run(command, { env }), [report]);
  },
};

const bunTest: NodeRunner = {
  name: 'Bun',
  ui: false,
  find: (manifest) =>
    invocationOf(manifest, /^bun test\b/) ??
    (manifest.manager === 'bun' &&
    !manifest.scripts.test &&
    !vitest.find(manifest) &&
    !jest.find(manifest) &&
    !playwright.find(manifest)
      ? PLAIN
      : undefined),
  async run(job, { args, env }) {
    const report = join(job.runFolder, 'bun.xml');
    return outputOf(
      this.name,
      await job.run(['bun', 'test', ...args.slice(1), '--reporter=junit', `--reporter-outfile=${report}`], { env }),
      [report],
    );
  },
};

export const NODE_RUNNERS = [vitest, jest, nodeTest, mocha, bunTest, playwright, cypress];
