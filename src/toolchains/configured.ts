import { join } from 'node:path';
import { wordsOf } from '../project/command.js';
import type { Project } from '../project/project.js';
import { filesWrittenBy } from './fresh-files.js';
import { outputOf } from './job.js';
import type { Job, TestOutput, Toolchain } from './toolchain.js';

/** Runs a command that proofloop knows nothing about, and reads the reports it writes or else its output. */
export async function runUnknownTests(job: Job, command: string[], usualReports: string[] = []): Promise<TestOutput[]> {
  const { reports } = job.project.config.test;
  const log = 'tests.log';
  const [exit, written] = await filesWrittenBy(job.cwd, reports.length > 0 ? reports : usualReports, () =>
    job.run(command, { log }),
  );
  const output = await outputOf(
    command.join(' '),
    exit,
    reports.length > 0 || written.length > 0 ? written : [join(job.runFolder, log)],
  );
  for (const problem of output.report.tests.length === 0 ? output.report.problems : []) {
    problem.message +=
      ' Have the command write JUnit XML or JSON, and list the file under test.reports in proofloop.config.json.';
  }
  return [{ ...output, log }];
}

/** The toolchain that config spells out for one purpose, if it does. */
export function configuredToolchain({ config }: Project, purpose: 'build' | 'test'): Toolchain | undefined {
  const { command } = config[purpose];
  if (!command) return undefined;
  const words = wordsOf(command);
  return {
    name: 'configured command',
    folder: '.',
    build: async (job) => ({ exit: await job.run(words) }),
    test: (job) => runUnknownTests(job, words),
  };
}
