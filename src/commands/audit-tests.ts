import { setImmediate as breathe } from 'node:timers/promises';
import { errorsIn, placeOf, type Finding } from '../../schemas/finding.js';
import type { Outcome } from '../../schemas/result.js';
import { checkRuleNames } from '../evidence/rule-names.js';
import { Policy, type Located, type Silenced } from '../findings/policy.js';
import { writeSarif } from '../findings/sarif.js';
import { journeyTestFinder } from '../journeys/journey-tests.js';
import { isAll, listJourneys, selectJourneys } from '../journeys/journeys.js';
import { relativePath, type Context } from '../project/project.js';
import { unique } from '../support/lists.js';
import { plural } from '../support/words.js';
import { isUnread, openWorkspace, partialParse, READING_RULES, unreadableFile } from '../syntax/code-files.js';
import { textAt } from '../syntax/syntax.js';
import { declaresTests, hasTestPath, isCode, isSwift } from '../syntax/test-files.js';
import type { Workspace } from '../syntax/workspace.js';
import type { Test, TestFile } from '../test-audit/model.js';
import { disabledAt } from '../test-audit/paths.js';
import { reachOf } from '../test-audit/reach.js';
import { testReader } from '../test-audit/read-tests.js';
import { TEST_RULES } from '../test-audit/rules/index.js';
import type { Hit, Rule } from '../test-audit/rules/rule.js';
import { SINCE_RULES, weakenedSince } from '../test-audit/since.js';

interface TestRow {
  name: string;
  file: string;
  line: number;
  honest: boolean;
  reaches: ReturnType<typeof reachOf>;
}

interface Fields {
  counts: Record<'tests' | 'dishonest' | 'reachOutcome' | 'stopAtExistence' | 'disabled' | 'silenced', number>;
  tests: TestRow[];
  silenced: Silenced[];
  sarifFile: string;
}

function located({ name, severity }: Rule, { at, via = [], message, fix }: Hit, test?: Test): Located {
  const [call] = via;
  const through =
    severity === 'error' && test && call && at.module !== test.at.module
      ? ` Reached from ${call.module.file}:${call.span.line}.`
      : '';
  const alsoAt = via.map(({ module, span }) => ({ file: module.file, line: span.line }));
  const code = textAt(at).slice(0, 400);
  return {
    rule: name,
    severity,
    file: at.module.file,
    line: at.span.line,
    code: /^\s*\w[^\n]*\{\s*\n/.test(code) ? code.split('\n')[0] : code,
    message: message + through,
    fix,
    alsoAt,
  };
}

function filesToAudit(workspace: Workspace, journey: string | undefined): string[] {
  const { project, files } = workspace;
  const journeys = listJourneys(project);
  if (isAll(journey) || (!journey && journeys.length === 0))
    return files.filter((file) => isCode(file) && (hasTestPath(file) || isSwift(file)));
  const testsOf = journeyTestFinder(project, files);
  return selectJourneys(journeys, journey).flatMap((chosen) => testsOf(chosen).files);
}

export async function auditTests(
  args: { paths?: string[]; journey?: string; since?: string; sarif?: string },
  { project, signal }: Context,
): Promise<Outcome<Fields>> {
  checkRuleNames(project.config);
  const { workspace, named } = await openWorkspace(project, args.paths);
  const read = testReader(workspace);
  const policy = new Policy(project.config, (file) => workspace.textOrNothing(file));
  const files: TestFile[] = [];
  const findings: Finding[] = [];
  const rows: TestRow[] = [];
  let disabled = 0;

  for (const file of (named ?? filesToAudit(workspace, args.journey)).filter(isCode)) {
    await breathe(undefined, { signal });
    try {
      if (!declaresTests(file, workspace.text(file)) && !/[._-](test|spec|cy)\.\w+$|Tests\.swift$/.test(file)) continue;
      const testFile = read(file);
      files.push(testFile);
      findings.push(...partialParse(testFile.module));
      for (const test of testFile.tests) {
        const isOff = disabledAt(test) !== undefined;
        const own = isOff
          ? []
          : policy.admitAll(
              TEST_RULES.flatMap(
                (rule) => rule.checkTest?.(test, project.config.audit).map((hit) => located(rule, hit, test)) ?? [],
              ),
            );
        findings.push(...own);
        disabled += Number(isOff);
        rows.push({
          name: test.path.join(' › '),
          file,
          line: test.at.span.line,
          honest: errorsIn(own).length === 0,
          reaches: isOff ? 'nothing' : reachOf(test),
        });
      }
    } catch (error) {
      findings.push(unreadableFile(file, error));
    }
  }
  findings.push(
    ...policy.admitAll(TEST_RULES.flatMap((rule) => rule.checkFiles?.(files).map((hit) => located(rule, hit)) ?? [])),
  );
  const isAudited = (file: string): boolean =>
    !args.paths?.length ||
    args.paths.some(
      (path) =>
        ['.', file].includes(relativePath(project, path)) ||
        file.startsWith(relativePath(project, path.replace(/[^/]*[*{].*/, '')).replace(/^\.$/, '')),
    );
  const weakened = args.since ? policy.admitAll(await weakenedSince(workspace, files, args.since, isAudited)) : [];

  const order = [...READING_RULES, ...SINCE_RULES, ...TEST_RULES];
  const rank = new Map(order.map(({ name }, index) => [name, index]));
  const all = unique([...weakened, ...findings]).sort((a, b) => (rank.get(a.rule) ?? 0) - (rank.get(b.rule) ?? 0));
  const count = (fits: (row: TestRow) => boolean): number => rows.filter(fits).length;
  const counts = {
    tests: rows.length,
    dishonest: count(({ honest }) => !honest),
    reachOutcome: count(({ reaches }) => reaches === 'outcome'),
    stopAtExistence: count(({ reaches }) => reaches === 'existence'),
    disabled,
    silenced: policy.silenced.length,
  };
  const [worst] = errorsIn(all);
  const unread = all.filter(isUnread);
  const tally = `${counts.dishonest} of ${plural(rows.length, 'test')} ${counts.dishonest === 1 ? 'has' : 'have'} a check that cannot fail or can be missed; ${counts.reachOutcome} reach an outcome and ${counts.stopAtExistence} stop at existence.`;
  const caveats = [
    unread.length > 0 && `${plural(unread.length, 'file')} could not be read in full.`,
    counts.silenced > 0 && `${plural(counts.silenced, 'finding')} silenced.`,
  ];
  return {
    verdict: worst ? 'fail' : unread.length > 0 || rows.length === disabled ? 'unverified' : 'pass',
    summary: [
      rows.length > 0 ? tally : 'No JavaScript, TypeScript or Swift test was found. Pass their folder as "paths".',
      worst && `${placeOf(worst)}: ${worst.message}`,
      ...caveats,
    ]
      .filter(Boolean)
      .join(' '),
    findings: all,
    counts,
    tests: rows.toSorted((a, b) => Number(a.honest) - Number(b.honest)),
    silenced: policy.silenced,
    sarifFile: args.sarif && writeSarif(project, args.sarif, order, all, policy.silenced),
  };
}
