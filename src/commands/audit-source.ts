import { setImmediate as breathe } from 'node:timers/promises';
import { errorsIn, placeOf, type Finding } from '../../schemas/finding.js';
import type { Outcome } from '../../schemas/result.js';
import type { SourceHit, SourceRule } from '../app-audit/rule.js';
import { SOURCE_RULES } from '../app-audit/rules/index.js';
import { isShipped } from '../app-audit/shipped.js';
import { catalogsOf } from '../app-audit/translations/rules.js';
import { checkRuleNames } from '../evidence/rule-names.js';
import { Policy, type Located, type Silenced } from '../findings/policy.js';
import { withRepeatsGrouped } from '../findings/repeats.js';
import { writeSarif } from '../findings/sarif.js';
import type { Context } from '../project/project.js';
import { plural } from '../support/words.js';
import { isUnread, openWorkspace, partialParse, READING_RULES, unreadableFile } from '../syntax/code-files.js';
import { isCode } from '../syntax/test-files.js';

const located = (rule: SourceRule, hits: SourceHit[] = []): Located[] =>
  hits.map((hit) => ({ ...hit, rule: rule.name, severity: hit.severity ?? rule.severity }));

export async function auditSource(
  args: { paths?: string[]; sarif?: string },
  { project, signal }: Context,
): Promise<Outcome<{ files: number; silenced: Silenced[]; sarifFile: string }>> {
  checkRuleNames(project.config);
  const { workspace, named } = await openWorkspace(
    project,
    args.paths,
    (file) => isCode(file) || /\.(vue|svelte|json|xcstrings|ya?ml)$/.test(file),
  );
  const isAudited = ({ file }: { file: string }): boolean => !named || named.includes(file);
  // A file that the caller names outright is audited wherever it is kept.
  const files = (named ?? workspace.files).filter(
    (file) => isShipped(workspace, file) || (isCode(file) && args.paths?.includes(file) && !workspace.isTestCode(file)),
  );
  const hits: Located[] = [];
  const unread: Finding[] = [];
  for (const file of files) {
    await breathe(undefined, { signal });
    try {
      const module = workspace.module(file);
      unread.push(...partialParse(module));
      hits.push(...SOURCE_RULES.flatMap((rule) => located(rule, rule.checkModule?.(module, workspace))));
    } catch (error) {
      unread.push(unreadableFile(file, error));
    }
  }
  const { catalogs, unreadable } = catalogsOf(workspace);
  const isYaml = (file: string): boolean => /\.ya?ml$/.test(file);
  // YAML holds the texts of ViewModels, so it matters to an audit that names only those.
  for (const { file, error } of unreadable)
    if (isAudited({ file }) || isYaml(file)) unread.push(unreadableFile(file, error));
  const namesYaml = named?.some(isYaml);
  hits.push(
    ...SOURCE_RULES.flatMap((rule) => located(rule, rule.checkProject?.(workspace))).filter(
      (hit) => isAudited(hit) || (namesYaml && /translation|substitution/.test(hit.rule)),
    ),
  );

  const policy = new Policy(project.config, (file) => workspace.textOrNothing(file));
  const rank = (hit: Located): number => SOURCE_RULES.findIndex(({ name }) => name === hit.rule);
  const findings = [...policy.admitAll(hits.sort((a, b) => rank(a) - rank(b))), ...unread];
  const [worst] = errorsIn(findings);
  const count = (severity: string): number => findings.filter((finding) => finding.severity === severity).length;
  const isEmpty = files.length + catalogs.length + unread.length === 0;
  const tally = `${plural(count('error'), 'error')} and ${plural(count('warning'), 'warning')} in ${plural(files.length, 'file')} of app code and ${plural(catalogs.length, 'set')} of translations.`;
  return {
    verdict: worst ? 'fail' : isEmpty || findings.some(isUnread) ? 'unverified' : 'pass',
    summary: isEmpty
      ? 'No Swift, JavaScript or TypeScript app code was found.'
      : [
          tally,
          worst && `${placeOf(worst)}: ${worst.message}`,
          unread.length > 0 && `${plural(unread.length, 'file')} could not be read in full.`,
        ]
          .filter(Boolean)
          .join(' '),
    findings: withRepeatsGrouped(findings, (rule) => !/translation|substitution/.test(rule)),
    files: files.length,
    silenced: policy.silenced,
    sarifFile:
      args.sarif && writeSarif(project, args.sarif, [...SOURCE_RULES, ...READING_RULES], findings, policy.silenced),
  };
}
