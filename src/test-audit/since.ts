import type { Located, RuleInfo } from '../findings/policy.js';
import { changedSince, contentAt, gitPaths, requireCommit } from '../project/git.js';
import type { Project } from '../project/project.js';
import { clip } from '../support/words.js';
import { declaresTests, hasTestPath, isCode } from '../syntax/test-files.js';
import { Workspace } from '../syntax/workspace.js';
import { assertionChanges, codeOf, successorOf } from './changes.js';
import { siteOf, type Test, type TestFile } from './model.js';
import { disabledAt } from './paths.js';
import { testReader } from './read-tests.js';

export const SINCE_RULES: RuleInfo[] = [
  { name: 'test-deleted', severity: 'warning', about: 'A test was deleted.' },
  { name: 'test-skipped', severity: 'warning', about: 'A test was switched off.' },
  { name: 'assertion-removed', severity: 'warning', about: 'An assertion was removed, or can no longer fail.' },
  { name: 'assertion-loosened', severity: 'warning', about: 'An assertion was replaced by a weaker one.' },
  { name: 'criterion-removed', severity: 'warning', about: 'A criterion was removed from the spec.' },
];

function compareTests(before: Test, now: Test, since: string): Located[] {
  const finding = (rule: string, line: number, message: string): Located => ({
    rule,
    severity: 'warning',
    file: now.at.module.file,
    line,
    message,
    fix: 'Restore it and fix the app, unless the spec changed.',
  });
  const name = now.path.at(-1);
  if (disabledAt(now))
    return disabledAt(before)
      ? []
      : [finding('test-skipped', now.at.span.line, `"${name}" ran at ${since}, and is now switched off.`)];
  return assertionChanges(before, now).flatMap(({ kind, old, successor }) => {
    const code = clip(codeOf(old), 120);
    if (!successor)
      return finding('assertion-removed', now.at.span.line, `Since ${since}, "${name}" no longer checks ${code}.`);
    const { line } = siteOf(now, successor).span;
    return kind === 'loosened' ? finding('assertion-loosened', line, `At ${since} this was the stricter ${code}.`) : [];
  });
}

async function removedCriteria(project: Project, commit: string, since: string, changed: string[]): Promise<Located[]> {
  const { criteriaIn, readSpec } = await import('../spec/read-spec.js');
  const { path = 'spec.md', criteria } = await readSpec(project);
  const found: Located[] = [];
  for (const file of changed.filter(
    (other) => (other === path || other.startsWith(`${path}/`)) && /\.(md|feature)$/i.test(other),
  )) {
    const before = (await criteriaIn((await contentAt(project, commit, file)) ?? '', file)).criteria;
    // A criterion whose place is taken by new words was reworded, not removed.
    const isReworded = (id: string): boolean =>
      criteria.some((now) => now.id.endsWith(id) && !before.some(({ text }) => text === now.text));
    for (const { id, text } of before.filter(
      (old) => !criteria.some((now) => now.text === old.text) && !isReworded(old.id),
    )) {
      found.push({
        rule: 'criterion-removed',
        severity: 'warning',
        file,
        line: 1,
        code: '',
        message: `${id} "${clip(text, 120)}" was in the spec at ${since}, and is gone.`,
        fix: "Restore it, unless the spec's owner removed it.",
      });
    }
  }
  return found;
}

/** How the tests and the spec were weakened since a commit. `isAudited` tells the files that the call is about. */
export async function weakenedSince(
  workspace: Workspace,
  files: TestFile[],
  since: string,
  isAudited: (file: string) => boolean,
): Promise<Located[]> {
  const { project } = workspace;
  const commit = await requireCommit(project, since);
  const changed = (await changedSince(project, commit)) ?? [];
  const existed = new Set(await gitPaths(project, 'ls-tree', '-r', '--name-only', commit));
  const oldTexts = new Map<string, string>();
  for (const file of changed.filter(
    (path) => isCode(path) && existed.has(path) && (hasTestPath(path) || workspace.isTestCode(path)),
  ))
    oldTexts.set(file, (await contentAt(project, commit, file)) ?? '');
  const readOld = testReader(new Workspace(project, [...existed], oldTexts));
  const current = files.flatMap(({ tests }) => tests);
  // A changed helper weakens tests whose own files did not change.
  const candidates =
    oldTexts.size > 0
      ? [
          ...files.map(({ module }) => module.file).filter((file) => existed.has(file)),
          ...[...oldTexts].filter(([file, text]) => declaresTests(file, text) && isAudited(file)).map(([file]) => file),
        ]
      : [];

  const weakened = [...new Set(candidates)].flatMap((file) =>
    readOld(file).tests.flatMap((before): Located[] => {
      const now = successorOf(before, current, (path) => changed.includes(path));
      if (now) return compareTests(before, now, since);
      return [
        {
          rule: 'test-deleted',
          severity: 'warning',
          file,
          line: 1,
          code: '',
          message: `"${before.path.join(' › ')}" existed at ${since}, and is gone.`,
          fix: 'Restore it, or say which test replaces it.',
        },
      ];
    }),
  );
  return [...weakened, ...(await removedCriteria(project, commit, since, changed))];
}
