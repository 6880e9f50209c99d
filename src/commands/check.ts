import type { Result } from '../../schemas/result.js';
import { requireCommit } from '../project/git.js';
import { findConventional, type Context } from '../project/project.js';
import { Refusal } from '../support/refusal.js';
import { buildApp } from './build-app.js';
import { probeTests } from './probe-tests.js';
import { qaReport } from './qa-report.js';
import { runTests } from './run-ui-tests.js';

interface Arguments {
  since?: string;
  probe?: boolean;
  newLoop?: boolean;
}

/** The whole loop once. */
export async function check({ probe, ...reporting }: Arguments, context: Context): ReturnType<typeof qaReport> {
  const { project, progress } = context;
  if (reporting.since) await requireCommit(project, reporting.since);

  async function stage(name: string, work: Promise<Result>): Promise<Result['verdict']> {
    const { verdict, summary } = await work;
    progress(`${name}: ${verdict}: ${summary}`);
    return verdict;
  }

  async function capture(): Promise<void> {
    const { captureScreens } = await import('./capture-screens.js');
    try {
      await stage('capture-screens', captureScreens({}, context));
    } catch (error) {
      // The report says that the screens were not captured.
      if (!(error instanceof Refusal)) throw error;
      progress(`capture-screens: ${error.message}`);
    }
  }

  if ((await stage('build-app', buildApp({}, context))) !== 'fail') {
    const tested = await stage('run-ui-tests', runTests({ journey: 'all' }, context));
    if (project.config.capture.screens.length > 0 || findConventional(project, 'mocks')) await capture();
    if (probe && tested === 'pass') await stage('probe-tests', probeTests({ journey: 'all' }, context));
  }
  return qaReport(reporting, context);
}
