import { rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { z } from 'zod';
import { packagePath } from '../project/package.js';
import { absolutePath, relativePath } from '../project/project.js';
import { namesIn, readJson } from '../project/read.js';
import { failureFrom } from '../results/report.js';
import { escapeRegExp } from '../support/words.js';
import type { Invocation } from '../toolchains/node-package.js';
import { flagsOnly } from '../toolchains/node-runners.js';
import type { Job } from '../toolchains/toolchain.js';
import type { Observation, Observed } from './model.js';
import type { Hit } from './switchboard.js';

const reportSchema = z.object({
  errors: z.array(z.string()),
  tests: z.array(
    z.object({
      file: z.string(),
      line: z.number(),
      title: z.string(),
      passed: z.boolean(),
      failedAt: z.number().nullish(),
      start: z.number(),
      timeline: z.array(z.tuple([z.number(), z.number()])),
      slowestMs: z.number(),
    }),
  ),
});
export type PlaywrightReport = z.infer<typeof reportSchema>;

export interface Timeouts {
  /** Absent to keep the project's own. */
  expectMs?: number;
  actionMs?: number;
}

/** The project's config with no retries, no reuse of a server that is not the copy's, and the given timeouts. */
function wrapperFor(config: string | undefined, { expectMs, actionMs }: Timeouts): string {
  const original = JSON.stringify(`./${basename(config ?? '')}`);
  return `${config ? `import original from ${original};` : 'const original = {};'}
const base = original.default ?? original;
const limit = (own, ours) => (ours ? Math.min(own || Infinity, ours) : own);
const adjust = (part) => ({
  ...part,
  retries: 0,
  expect: { ...base.expect, ...part.expect, timeout: limit(part.expect?.timeout ?? base.expect?.timeout ?? 5000, ${expectMs}) },
  use: { ...part.use, bypassCSP: true, trace: 'off', video: 'off', actionTimeout: limit(part.use?.actionTimeout ?? base.use?.actionTimeout, ${actionMs}) },
});
const servers = [base.webServer ?? []].flat().map((server) => ({ ...server, reuseExistingServer: false }));
export default { ...adjust(base), ...(base.projects && { projects: base.projects.map(adjust) }), ...(base.webServer && { webServer: Array.isArray(base.webServer) ? servers : servers[0] }) };
`;
}

/** One worker, so that the time of a report tells which test and line caused it. */
export async function runPlaywright(
  job: Job,
  { args, env }: Invocation,
  tests: Pick<Observed, 'file' | 'line'>[],
  timeouts: Timeouts,
): Promise<PlaywrightReport> {
  const own = args.slice(1);
  const at = own.findIndex((word) => /^(-c|--config)(=|$)/.test(word));
  const given =
    at < 0
      ? undefined
      : own
          .splice(at, own[at]?.includes('=') ? 1 : 2)
          .join('=')
          .split('=')[1];
  const config = [given, ...namesIn(job.cwd).filter((name) => name.startsWith('playwright.config.'))].flatMap((name) =>
    name ? resolve(job.cwd, name) : [],
  )[0];
  const wrapper = join(
    config ? dirname(config) : job.cwd,
    `proofloop-probe.config${config ? extname(config).replace('.c', '.m') : '.mjs'}`,
  );
  const report = join(job.runFolder, 'playwright-probe.json');
  writeFileSync(wrapper, wrapperFor(config, timeouts));
  rmSync(report, { force: true });
  const filters = tests.map(
    ({ file = '', line }) => `${escapeRegExp(absolutePath(job.project, file))}${line ? `:${line}` : '$'}`,
  );
  const command = [
    'playwright',
    'test',
    ...filters,
    ...(filters.length > 0 ? flagsOnly(own) : own),
    `--config=${wrapper}`,
    `--reporter=line,${packagePath('assets/probe-reporter.cjs')}`,
    '--workers=1',
    '--retries=0',
    '--max-failures=1',
  ];
  const exit = await job.run(command, { env: { ...env, PROOFLOOP_PROBE_REPORT: report } });
  return (
    readJson(report, reportSchema) ?? {
      tests: [],
      errors: [exit.timedOut ? 'Playwright was stopped at the time limit.' : 'Playwright wrote no report.'],
    }
  );
}

export function observationOf(job: Job, { tests, errors }: PlaywrightReport, hits: Hit[]): Observation {
  const observed = tests.map((test, index): Observed => {
    // What ran before the first test, such as a server's start, belongs to every test.
    const own = hits.filter(
      ({ time }) =>
        time < (tests[0]?.start ?? 0) || (time >= test.start && time < (tests[index + 1]?.start ?? Infinity)),
    );
    const reached: Observed['hits'] = new Map();
    for (const { ids, time, startup } of own) {
      const line = test.timeline.findLast(([start]) => start <= time)?.[1] ?? test.line;
      for (const id of ids)
        reached.set(id, {
          reachedAt: [...new Set([...(reached.get(id)?.reachedAt ?? []), line])],
          atStartup: reached.get(id)?.atStartup || startup || time < test.start,
        });
    }
    return {
      runner: 'Playwright',
      file: relativePath(job.project, test.file),
      line: test.line,
      title: test.title,
      passed: test.passed,
      failedAt: test.failedAt ?? undefined,
      hits: reached,
    };
  });
  const broken = tests.every(({ passed }) => passed) && errors[0] ? failureFrom(errors[0]).message : undefined;
  return { tests: observed, broken, failedToStart: hits.some(({ failedToStart }) => failedToStart) };
}
