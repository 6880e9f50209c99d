import type { TestCase } from '../../schemas/run.js';
import { eachLogLine } from '../project/log-lines.js';
import { failureFrom, type Report, type ReportFormat } from './report.js';

/** Stable Cargo has no machine-readable test output, so its text is read. */
export const cargoLog: ReportFormat = {
  name: 'cargo test output',
  recognises: (head) => /^running \d+ tests?$/m.test(head),
  async read(path) {
    const report: Report = { tests: [], problems: [] };
    const output = new Map<TestCase, string>();
    let batch: TestCase[] = [];
    let [batches, expected] = [0, 0];
    let quoted: TestCase | undefined;
    const close = (): void => {
      if (batch.length < expected)
        report.problems.push({
          message: `${expected - batch.length} of ${expected} tests in a binary never reported; it may have crashed.`,
        });
      [batch, expected, quoted] = [[], 0, undefined];
    };
    await eachLogLine(path, (line) => {
      const [, name, result] = /^test (.+?) \.\.\. (ok|FAILED|ignored)/.exec(line) ?? [];
      const [, count] = /^running (\d+) tests?$/.exec(line) ?? [];
      const [, heading] = /^---- (.+) stdout ----$/.exec(line) ?? [];
      if (count) {
        close();
        [batches, expected] = [batches + 1, Number(count)];
      } else if (name && !quoted) {
        const test: TestCase = {
          path: name.replace(/ - should panic$/, '').split('::'),
          status: result === 'ok' ? 'passed' : result === 'FAILED' ? 'failed' : 'skipped',
        };
        batch.push(test);
        report.tests.push(test);
      } else if (heading || line === 'failures:') quoted = batch.find((test) => test.path.join('::') === heading);
      else if (quoted && !line.startsWith('note: run with'))
        output.set(quoted, `${output.get(quoted) ?? ''}${line}\n`.slice(0, 4000));
    });
    close();
    for (const [test, text] of output) test.failure = failureFrom(text);
    return report;
  },
};
