import { z } from 'zod';
import type { TestCase } from '../../schemas/run.js';
import { isRecord } from '../support/lists.js';
import { failureFrom, shaped, type Problem, type ReportFormat } from './report.js';

const reportSchema = z.object({
  success: z.boolean().optional(),
  testResults: z.array(
    z.object({
      name: z.string(),
      status: z.string().optional(),
      message: z.string().nullish(),
      assertionResults: z.array(
        z.object({
          title: z.string(),
          ancestorTitles: z.array(z.string()).default([]),
          status: z.enum(['passed', 'failed', 'pending', 'skipped', 'todo', 'disabled', 'focused']),
          duration: z.number().nullish(),
          invocations: z.number().optional(),
          failureMessages: z.array(z.string()).nullish(),
          location: z.object({ line: z.number() }).nullish(),
        }),
      ),
    }),
  ),
});

export const jestJson: ReportFormat = {
  name: 'Jest or Vitest JSON',
  recognises: (_, json) => isRecord(json) && 'testResults' in json,
  read(_, json) {
    const report = shaped(reportSchema, json, 'a Jest or Vitest report');
    const problems: Problem[] = [];
    const tests = report.testResults.flatMap(({ name: file, status, message, assertionResults }) => {
      if (status === 'failed' && !assertionResults.some((test) => test.status === 'failed')) {
        problems.push({
          message: failureFrom(message || 'The file failed outside its tests.').message,
          file,
          isOfOneFile: true,
        });
      }
      return assertionResults.map((test): TestCase => {
        const [failure] = test.failureMessages ?? [];
        return {
          path: [...test.ancestorTitles.filter(Boolean), test.title],
          status: test.status === 'passed' || test.status === 'failed' ? test.status : 'skipped',
          flaky: (test.status === 'passed' && (Boolean(failure) || (test.invocations ?? 1) > 1)) || undefined,
          seconds: (test.duration ?? 0) / 1000,
          file,
          line: test.location?.line,
          failure: failure ? failureFrom(failure) : undefined,
        };
      });
    });
    if (
      report.success === false &&
      problems.length === 0 &&
      tests.length > 0 &&
      !tests.some(({ status }) => status === 'failed')
    ) {
      problems.push({
        message:
          'The runner reported failure although no test failed: look for an unhandled error or a missed coverage threshold.',
      });
    }
    return { tests, problems };
  },
};
