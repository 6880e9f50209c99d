import type { Finding } from '../../schemas/finding.js';
import { VERSION } from '../project/package.js';
import { absolutePath, relativePath, type Project } from '../project/project.js';
import { isFile, readText } from '../project/read.js';
import { writeAtomic } from '../project/write.js';
import { LIMITS } from '../support/limits.js';
import { refuse } from '../support/refusal.js';
import type { RuleInfo, Silenced } from './policy.js';

const locationsOf = ({ file, line }: Pick<Finding, 'file' | 'line'>): object[] =>
  file
    ? [
        {
          physicalLocation: {
            artifactLocation: { uri: file.split('/').map(encodeURIComponent).join('/'), uriBaseId: '%SRCROOT%' },
            region: { startLine: line ?? 1 },
          },
        },
      ]
    : [];

/** Writes SARIF 2.1.0, and returns the file's project-relative path. Silenced findings are there as suppressed. */
export function writeSarif(
  project: Project,
  path: string,
  rules: RuleInfo[],
  findings: Finding[],
  silenced: Silenced[],
): string {
  const target = absolutePath(project, path);
  if (isFile(target) && !/sarif|^$/i.test(readText(target, LIMITS.reportBytes).slice(0, 500)))
    refuse(`${path} exists and is not a SARIF file. Choose another name.`);
  const results = [
    ...findings.map((finding) => ({
      ruleId: finding.rule,
      level: finding.severity,
      message: { text: [finding.message, finding.fix].filter(Boolean).join(' Fix: ') },
      locations: locationsOf(finding),
    })),
    ...silenced.map((entry) => ({
      ruleId: entry.rule,
      message: { text: `Silenced: ${entry.reason}` },
      locations: locationsOf(entry),
      suppressions: [{ kind: 'inSource', justification: entry.reason }],
    })),
  ];
  const driver = {
    name: 'proofloop',
    version: VERSION,
    rules: rules.map(({ name, about, severity }) => ({
      id: name,
      shortDescription: { text: about },
      defaultConfiguration: { level: severity },
    })),
  };
  writeAtomic(
    project,
    path,
    `${JSON.stringify({ $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [{ tool: { driver }, results }] }, null, 2)}\n`,
  );
  return relativePath(project, path);
}
