import { z } from 'zod';
import { readText } from '../project/read.js';
import { LIMITS } from '../support/limits.js';
import { failureFrom, shaped, type Report, type ReportFormat } from './report.js';

const eventSchema = z.object({
  nodeTest: z.string(),
  name: z.string().default(''),
  nesting: z.number().default(0),
  file: z.string().optional(),
  line: z.number().optional(),
  skipped: z.boolean().optional(),
  suite: z.boolean().optional(),
  ms: z.number().optional(),
  failure: z.string().optional(),
  failureType: z.string().optional(),
});

export const nodeTest: ReportFormat = {
  name: "node:test events from proofloop's reporter",
  recognises: (head) => head.startsWith('{"nodeTest":'),
  read(path) {
    const report: Report = { tests: [], problems: [] };
    const events = readText(path, LIMITS.reportBytes)
      .trim()
      .split('\n')
      .map((line) => shaped(eventSchema, JSON.parse(line), 'node:test events'));
    const open: string[] = [];
    for (const { nodeTest: type, name, nesting, line, ...event } of events) {
      if (type === 'test:start') open.splice(nesting, Infinity, name);
      if (type !== 'test:pass' && type !== 'test:fail') continue;
      const file = event.file?.replace(/^file:\/\//, '');
      const failure = type === 'test:fail' ? failureFrom(event.failure ?? '') : undefined;
      // Node reports a file with no tests in it as one passing test named after the file.
      const isFile = nesting === 0 && /\.[cm]?[jt]sx?$/.test(name) && (file ?? name).endsWith(name);
      if (!isFile && !event.suite) {
        const status = event.skipped ? 'skipped' : failure ? 'failed' : 'passed';
        report.tests.push({
          path: [...open.slice(0, nesting), name],
          status,
          seconds: (event.ms ?? 0) / 1000,
          file,
          line,
          failure,
        });
      } else if (failure && event.failureType !== 'subtestsFailed') {
        report.problems.push({
          message: isFile
            ? 'This file failed outside its tests; the log has the error.'
            : `${name}: ${failure.message}`,
          file,
          line,
        });
      }
    }
    if (events.at(-1)?.nodeTest !== 'end')
      report.problems.push({ message: 'The report stops before the end of the run.' });
    return report;
  },
};
