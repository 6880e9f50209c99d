import type { Located } from '../findings/policy.js';
import { partialParse, unreadableFile } from '../syntax/code-files.js';
import { textAt } from '../syntax/syntax.js';
import { isSwift } from '../syntax/test-files.js';
import { Workspace } from '../syntax/workspace.js';
import type { Test, TestFile } from './model.js';
import { contains } from './model.js';
import { disabledAt } from './paths.js';
import { reachOf } from './reach.js';
import { testReader } from './read-tests.js';
import { TEST_RULES } from './rules/index.js';
import { isUiTest } from './rules/purpose.js';
import type { Hit, Rule } from './rules/rule.js';

export interface AuditedTest {
  name: string;
  line: number;
  isOff: boolean;
  reaches: ReturnType<typeof reachOf>;
  findings: Located[];
}

/** All that the rules find in one file, before severities from config and silencing comments. */
export interface FileAudit {
  file: string;
  tests: AuditedTest[];
  findings: Located[];
}

function located(rule: Rule, { at, via = [], message, fix, severity = rule.severity }: Hit, test?: Test): Located {
  const [call] = via;
  const through =
    severity === 'error' && test && call && at.module !== test.at.module
      ? ` Reached from ${call.module.file}:${call.span.line}.`
      : '';
  const alsoAt = via.map(({ module, span }) => ({ file: module.file, line: span.line }));
  const code = textAt(at).slice(0, 400);
  return {
    rule: rule.name,
    severity,
    file: at.module.file,
    line: at.span.line,
    code: /^\s*\w[^\n]*\{\s*\n/.test(code) ? code.split('\n')[0] : code,
    message: message + through,
    fix,
    alsoAt,
  };
}

/** Outside a UI test, what a shared helper guards, catches or takes for granted is its own plumbing. */
function weighed(rule: Rule, hit: Hit, test: Test): Hit {
  const isPlumbing = rule.severity === 'error' && !contains(test.at, hit.at) && !isUiTest(test);
  return isPlumbing && hit.at.module !== test.at.module ? { ...hit, severity: 'note' } : hit;
}

export const acrossFiles = (files: TestFile[]): Located[] =>
  TEST_RULES.flatMap((rule) => rule.checkFiles?.(files).map((hit) => located(rule, hit)) ?? []);

/** Audits files that share their helpers. Rules that compare Swift files are left to the caller. */
export class FileAuditor {
  readonly read: ReturnType<typeof testReader>;

  constructor(
    private readonly workspace: Workspace,
    private readonly journeyFiles: string[],
  ) {
    this.read = testReader(workspace);
  }

  audit(file: string): FileAudit {
    const settings = this.workspace.project.config.audit;
    const rules = TEST_RULES.filter(
      ({ name, isForJourneys }) => !isForJourneys || this.journeyFiles.includes(file) || name in settings.rules,
    );
    const auditTest = (test: Test): AuditedTest => {
      const isOff = disabledAt(test) !== undefined;
      const hitsOf = (rule: Rule): Located[] =>
        rule.checkTest?.(test, settings).map((hit) => located(rule, weighed(rule, hit, test), test)) ?? [];
      return {
        name: test.path.join(' › '),
        line: test.at.span.line,
        isOff,
        reaches: isOff ? 'nothing' : reachOf(test),
        findings: isOff ? [] : rules.flatMap(hitsOf),
      };
    };
    try {
      const testFile = this.read(file);
      const findings = [...partialParse(testFile.module), ...(isSwift(file) ? [] : acrossFiles([testFile]))];
      return { file, tests: testFile.tests.map(auditTest), findings };
    } catch (error) {
      return { file, tests: [], findings: [unreadableFile(file, error)] };
    }
  }
}
