import { errorsIn } from '../../schemas/finding.js';
import { eachLogLine } from '../project/log-lines.js';
import { BuildLog } from './build-log.js';
import { FormattedLines } from './formatted-lines.js';
import type { ReportFormat } from './report.js';
import { SwiftTestingLines } from './swift-testing-lines.js';
import { XCTestLines } from './xctest-lines.js';

const MARKS =
  /Test [sS]uite '|Test [cC]ase '|Test Suite \S+\.xctest started|Test run (started|with)|\*\* [A-Z ]+ (FAILED|SUCCEEDED) \*\*|xcodebuild|Building for (debugging|production)|=== (BUILD|CLEAN) TARGET|^(CompileSwift|SwiftCompile|CompileC) |\.swift:\d+:\d+: error/m;

export const appleLog: ReportFormat = {
  name: 'an xcodebuild or swift test log',
  recognises: (head) => MARKS.test(head),
  async read(path) {
    const [xctest, swiftTesting, build] = [new XCTestLines(), new SwiftTestingLines(), new BuildLog()];
    const formatted = new FormattedLines();
    await eachLogLine(path, (line) => [xctest, swiftTesting, formatted, build].forEach((reader) => reader.read(line)));
    const raw = [xctest.finish(), swiftTesting.finish()];
    const marked = formatted.finish();
    const parts = raw.some(({ tests }) => tests.length > 0) || marked.tests.length === 0 ? raw : [marked];
    const tests = parts.flatMap((part) => part.tests);
    const problems = parts.flatMap((part) => part.problems);
    // Tests print lines that look like compiler errors, so these count only when nothing else explains the outcome.
    if ((build.failed || tests.length === 0) && !tests.some(({ status }) => status === 'failed')) {
      problems.push(...errorsIn(build.findings()));
      if (build.failed && problems.length === 0)
        problems.push({ message: 'The log says that testing failed, and names no failing test.' });
    }
    return { tests, problems };
  },
};
