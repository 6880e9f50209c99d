import { appendFileSync, realpathSync } from 'node:fs';
import { worstFirst, type Finding } from '../../schemas/finding.js';
import { ReportFields } from '../../schemas/report.js';
import type { Result } from '../../schemas/result.js';
import { absolutePath, relativePath, type Project } from '../project/project.js';
import { STORE } from '../project/store.js';
import { oneLine } from '../support/words.js';

// A result as GitHub Actions takes it: workflow commands on stdout, and files that the runner names.

const LEVELS = { error: 'error', warning: 'warning', note: 'notice' };
const MOST_ANNOTATIONS = 50;

/** The runner obeys "::" at the start of a line, and "##[" anywhere in one. */
export const inert = (text: string): string => oneLine(text).replace(/^::/, ': :').replaceAll('##[', '## [');

const asMessage = (text: string): string =>
  text.replaceAll('%', '%25').replaceAll('\r', '%0D').replaceAll('\n', '%0A').replaceAll('##[', '## [');
const asProperty = (text: string): string => asMessage(text).replaceAll(':', '%3A').replaceAll(',', '%2C');

function annotationOf(project: Project, { rule, severity, message, file, line, fix }: Finding): string {
  const workspace = { root: realpathSync(process.env.GITHUB_WORKSPACE || project.root) };
  const isTracked = file && !file.startsWith(`${STORE}/`);
  const properties = [
    isTracked && `file=${asProperty(relativePath(workspace, absolutePath(project, file)))}`,
    isTracked && line && `line=${line}`,
    `title=${asProperty(`proofloop ${rule}`)}`,
  ];
  return `::${LEVELS[severity]} ${properties.filter(Boolean).join(',')}::${asMessage(fix ? `${message}\n${fix}` : message)}`;
}

/** Writes the job's summary and outputs, and returns the annotations to print. */
export function reportToGitHub(project: Project, result: Result & Partial<ReportFields>, summary: string): string {
  const { GITHUB_STEP_SUMMARY, GITHUB_OUTPUT } = process.env;
  const report = absolutePath(project, result.htmlFile ?? '');
  if (GITHUB_STEP_SUMMARY) appendFileSync(GITHUB_STEP_SUMMARY, summary);
  if (GITHUB_OUTPUT) appendFileSync(GITHUB_OUTPUT, `decision=${result.decision}\nreport=${report}\n`);
  const untold = (result.caveats ?? []).filter(({ kind }) => !result.findings.some(({ rule }) => rule === kind));
  const findings = [
    ...result.findings,
    ...untold.map(({ kind, message }): Finding => ({ rule: kind, severity: 'warning', message })),
  ];
  const annotations = worstFirst(findings)
    .slice(0, MOST_ANNOTATIONS)
    .map((finding) => annotationOf(project, finding));
  return [...annotations, inert(`${result.verdict.toUpperCase()}: ${result.summary}`)].join('\n');
}
