import type { TestCase } from '../../schemas/run.js';
import { detached } from '../project/log-lines.js';
import { clip } from '../support/words.js';
import type { Report } from './report.js';

const RESULT = /^ {4}([✔✓✖✗⊘⧖]) (?:\[(\S+)\] )?(".*?"|[^\s,]+)(.*)/;
const STATUSES: Record<string, TestCase['status']> = { '✔': 'passed', '✓': 'passed', '✖': 'failed', '✗': 'failed' };
const END = /Executed \d+ tests?, with|Test run with \d+|Test (Execute )?(Succeeded|Failed)|\*\* TEST/;
const FAILED =
  /\b[1-9]\d* failures? \(|Test run with .* failed|Test (Execute )?Failed|Restarting after unexpected exit/;

/** Reads an Apple test log that has been through xcbeautify or xcpretty. */
export class FormattedLines {
  private readonly tests: TestCase[] = [];
  private suite = '';
  private isClosed = false;
  private saysFailed = false;

  read(line: string): void {
    const [, quoted, bare] = /^(?:Test )?Suite (?:'(.+)'|(.+)) started/.exec(line) ?? [];
    this.suite = quoted ?? bare ?? this.suite;
    this.isClosed ||= END.test(line);
    this.saysFailed ||= FAILED.test(line);
    const [, mark, suite = this.suite, name = '', rest = ''] = RESULT.exec(line) ?? [];
    if (!mark) return;
    this.isClosed = false;
    const status = STATUSES[mark] ?? 'skipped';
    const path = [suite, name.replace(/^"|"$|\(\)$/g, '')].filter(Boolean).map(detached);
    const last = this.tests.at(-1);
    // Each failed assertion has a line of its own.
    if (status === 'failed' && last?.status === 'failed' && last.path.join() === path.join()) return;
    const reason = /^, (.+)/.exec(rest)?.[1] ?? 'The formatted log gives no reason; the raw one may.';
    this.tests.push({
      path,
      status,
      seconds: Number(/\(([\d.]+) seconds\)/.exec(rest)?.[1] ?? 0),
      failure: status === 'failed' ? { message: detached(clip(reason, 500)) } : undefined,
    });
  }

  finish(): Report {
    const { tests } = this;
    if (!this.isClosed) return { tests, problems: [{ message: 'The log stops before its tests finished.' }] };
    // A formatter may print no line for a test that crashed.
    const isUnexplained = this.saysFailed && !tests.some(({ status }) => status === 'failed');
    return {
      tests,
      problems: isUnexplained ? [{ message: 'The log reports a failure that no test line shows.' }] : [],
    };
  }
}
