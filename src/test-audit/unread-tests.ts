import { extname } from 'node:path';
import type { Finding } from '../../schemas/finding.js';
import { groupBy } from '../support/lists.js';
import { listOf, plural } from '../support/words.js';
import { hasTestPath, isCode, isSwift } from '../syntax/test-files.js';
import { Workspace } from '../syntax/workspace.js';
import { outlinerFor } from './outline/index.js';
import { outlineTests } from './outline/outline.js';

const OTHER_LANGUAGE = /(_(test|spec)\.(rb|dart|exs|cpp|cc|c)|Tests?\.(cs|php|m|mm|scala|fs)|\.(robot|bats))$/;
const OTHER_FRAMEWORK = /['"](testcafe|nightwatch|protractor|codeceptjs|k6(\/\w+)?)['"]|^Scenario\(|^(QUnit)\.test\(/m;
const QUICK_SPEC = /\bclass \w+ *: *(Quick|Async)Spec\b/;

function kindOf(workspace: Workspace, file: string): string | undefined {
  if (OTHER_LANGUAGE.test(file)) return extname(file);
  const outliner = outlinerFor(file);
  if (outliner)
    return outlineTests(outliner, file, workspace.textOrNothing(file)).length > 0 ? extname(file) : undefined;
  if (/\.ya?ml$/.test(file))
    return /^(appId|url): .*[^]*^---[^]*^- (launchApp|tapOn|assertVisible|runFlow)/m.test(workspace.textOrNothing(file))
      ? 'Maestro'
      : undefined;
  if (isSwift(file)) return QUICK_SPEC.test(workspace.textOrNothing(file)) ? 'Quick' : undefined;
  const framework = isCode(file) && hasTestPath(file) ? OTHER_FRAMEWORK.exec(workspace.textOrNothing(file)) : undefined;
  return framework ? (framework[1] ?? framework[3] ?? 'CodeceptJS') : undefined;
}

/** The test files in languages and frameworks that are not understood, and a finding for each kind. */
export function unreadTests(workspace: Workspace, files: string[]): { files: string[]; findings: Finding[] } {
  const byKind = groupBy(files, (file) => kindOf(workspace, file));
  byKind.delete(undefined);
  const findings = [...byKind].map(([kind, own]): Finding => ({
    rule: 'unread-tests',
    severity: 'warning',
    file: own[0],
    message: `The assertions of ${plural(own.length, `${kind} test file`)} were not read: ${listOf(own, 3)}.`,
    fix: 'Read them yourself.',
  }));
  return { files: [...byKind.values()].flat(), findings };
}
