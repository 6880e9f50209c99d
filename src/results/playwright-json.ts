import { posix } from 'node:path';
import { z } from 'zod';
import type { TestCase } from '../../schemas/run.js';
import { isRecord } from '../support/lists.js';
import { failureFrom, shaped, type Problem, type ReportFormat } from './report.js';

export const errorSchema = z.object({
  message: z.string().optional(),
  value: z.string().optional(),
  stack: z.string().optional(),
  location: z.object({ file: z.string(), line: z.number() }).optional(),
});
export const testSchema = z.object({
  projectName: z.string().optional(),
  expectedStatus: z.string().optional(),
  status: z.enum(['expected', 'unexpected', 'flaky', 'skipped']),
  results: z.array(
    z.object({
      status: z.string().optional(),
      duration: z.number(),
      error: errorSchema.optional(),
      errors: z.array(errorSchema).default([]),
    }),
  ),
});
export const shardSchema = z.object({ current: z.number(), total: z.number() }).nullish();
const suiteSchema = z.object({
  title: z.string(),
  specs: z
    .array(
      z.object({
        title: z.string(),
        file: z.string(),
        line: z.number(),
        tags: z.array(z.string()).optional(),
        tests: z.array(testSchema),
      }),
    )
    .default([]),
  get suites() {
    return z.array(suiteSchema).optional();
  },
});
const reportSchema = z.object({
  config: z.object({ rootDir: z.string().optional(), shard: shardSchema }).optional(),
  suites: z.array(suiteSchema),
  errors: z.array(errorSchema).default([]),
  stats: z.object({ duration: z.number(), startTime: z.string().optional() }).optional(),
});

export function problemOf({ message, value, stack, location }: z.infer<typeof errorSchema>): Problem {
  return {
    ...failureFrom(stack ?? message ?? value ?? ''),
    ...(location?.file && location.line > 0 ? { file: location.file, line: location.line } : {}),
  };
}

export function testCaseOf(
  test: z.infer<typeof testSchema>,
  place: Pick<TestCase, 'path' | 'file' | 'line'>,
): TestCase {
  const errors = test.results.flatMap((result) => (result.error ? [result.error, ...result.errors] : result.errors));
  const error = errors.find(({ location }) => location) ?? errors[0];
  const interrupted = test.results.at(-1)?.status === 'interrupted';
  const status =
    test.status === 'unexpected' || interrupted ? 'failed' : test.status === 'skipped' ? 'skipped' : 'passed';
  const fallback = interrupted ? 'The run was interrupted.' : 'It was marked as expected to fail, and passed.';
  return {
    path: place.path,
    status,
    flaky: test.status === 'flaky' || undefined,
    expectedFailure: (status === 'passed' && test.expectedStatus === 'failed') || undefined,
    seconds: (test.results.at(-1)?.duration ?? 0) / 1000,
    variant: test.projectName || undefined,
    file: place.file,
    line: place.line,
    failure: error ? problemOf(error) : status === 'failed' ? { message: fallback } : undefined,
  };
}

function testsIn(suite: z.infer<typeof suiteSchema>, path: string[], root: string): TestCase[] {
  const own = suite.specs.flatMap(({ title, file, line, tags, tests }) => {
    const place = { path: [...path, title], file: posix.join(root, file), line };
    return tests.map((test) => ({ ...testCaseOf(test, place), tags: tags?.length ? tags : undefined }));
  });
  return [...own, ...(suite.suites ?? []).flatMap((child) => testsIn(child, [...path, child.title], root))];
}

export const playwrightJson: ReportFormat = {
  name: 'Playwright JSON',
  recognises: (_, json) => isRecord(json) && 'suites' in json,
  read(_, json) {
    const report = shaped(reportSchema, json, 'a Playwright report');
    const root = report.config?.rootDir?.replaceAll('\\', '/') ?? '';
    return {
      tests: report.suites.flatMap((suite) => testsIn(suite, [], root)),
      problems: report.errors.map(problemOf),
      shard: report.config?.shard ?? undefined,
      startedAt: Date.parse(report.stats?.startTime ?? '') || undefined,
      seconds: report.stats && report.stats.duration / 1000,
    };
  },
};
