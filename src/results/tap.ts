import { eachLogLine } from '../project/log-lines.js';
import { failureFrom, type Report, type ReportFormat } from './report.js';

/** The Test Anything Protocol, which test programs run by Make commonly print. Indented subtests are left to their parents. */
export const tap: ReportFormat = {
  name: 'TAP',
  recognises: (head) => /^(TAP version \d+|1\.\.\d+\s*)$/m.test(head),
  async read(path) {
    const report: Report = { tests: [], problems: [] };
    let planned: number | undefined;
    await eachLogLine(path, (line) => {
      const [, failed, name = '', directive] =
        /^(not )?ok\b\s*\d*\s*-?\s*(.*?)\s*(?:#\s*(skip|todo)\b.*)?$/i.exec(line) ?? [];
      const plan = /^1\.\.(\d+)/.exec(line)?.[1];
      const last = report.tests.at(-1);
      if (/^(not )?ok\b/.test(line))
        report.tests.push({
          path: [name || `test ${report.tests.length + 1}`],
          status: directive ? 'skipped' : failed ? 'failed' : 'passed',
        });
      else if (plan) planned = (planned ?? 0) + Number(plan);
      else if (line.startsWith('Bail out!')) report.problems.push({ message: line });
      else if (last?.status === 'failed' && /^(#|\s)/.test(line) && /\w/.test(line))
        last.failure ??= failureFrom(line.replace(/^#\s*/, ''));
    });
    if (planned !== report.tests.length)
      report.problems.push({
        message: `The plan is for ${planned ?? 'an unstated number of'} tests, and ${report.tests.length} reported.`,
      });
    return report;
  },
};
