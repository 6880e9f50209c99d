import { basename, dirname } from 'node:path';
import type { Finding } from '../../schemas/finding.js';
import { expandPaths } from '../project/files.js';
import { absolutePath, findConventional, relativePath, type Project } from '../project/project.js';
import { findEntry, isFolder, readBytes, textOf } from '../project/read.js';
import { decode, garbledAt } from '../support/encoding.js';
import { hashOf } from '../support/hash.js';
import { LIMITS } from '../support/limits.js';
import { groupBy } from '../support/lists.js';
import { refuse } from '../support/refusal.js';
import { clip, lineAt, listOf, plural, slug } from '../support/words.js';
import { featureName } from './ids.js';
import { readMarkdownCriteria } from './markdown-criteria.js';
import { SPEC_FORM, type Criterion, type Draft, type Reading, type Spec } from './model.js';

const SPEC_FILE = /\.(md|markdown|feature)$/i;
const COMPANION =
  /(^|\/)((plan|tasks|design|research|quickstart|data-model|proposal|project|readme|agents|changelog)\.md$|(checklists|contracts|archive)\/)/i;
const USUAL_PLACES = ['.kiro/specs', 'openspec/specs', 'specs', 'docs/spec.md'];

function locate(project: Project): string | undefined {
  if (project.spec) {
    const path = absolutePath(project, project.spec);
    const found = findEntry(dirname(path), basename(path)) ?? findConventional(project, project.spec);
    if (found) return relativePath(project, found);
    if (project.spec !== 'spec.md')
      refuse(`The spec ${project.spec} does not exist. Paths are relative to the project, ${project.root}.`);
  }
  return (
    findConventional(project, 'spec.md') ??
    USUAL_PLACES.find((place) => findEntry(absolutePath(project, dirname(place)), basename(place)))
  );
}

/** Numbers the criteria of one file. With no author's id or number, the id comes from the criterion's own words, so edits around it leave it alone. */
function identify(drafts: Draft[], file: string, prefix: string): Criterion[] {
  return [...groupBy(drafts, (draft) => draft.requirement.id).values()]
    .flatMap((group) => {
      const declared = group[0].requirement;
      const requirement =
        declared.authored || !prefix
          ? declared
          : { ...declared, id: `${prefix}/${declared.id}`, aliases: [declared.id, ...declared.aliases] };
      const isNumbered = /^(R|US|F)[\d.]+$/.test(declared.id) || declared.authored;
      let last = 0;
      return group.map((draft) => {
        const number = (last = draft.number && draft.number > last ? draft.number : last + 1);
        const key =
          isNumbered || draft.number ? number : slug(draft.name ?? '') || `c${hashOf(draft.text).slice(0, 4)}`;
        const standsAlone = draft.ownId && (draft.ownId === declared.id || !isNumbered);
        return {
          ...draft,
          requirement,
          number,
          file,
          id: standsAlone && draft.ownId ? draft.ownId : `${requirement.id}#${key}`,
        };
      });
    })
    .sort((a, b) => a.line - b.line);
}

export async function criteriaIn(
  text: string,
  file: string,
  prefix = '',
): Promise<{ criteria: Criterion[]; uncounted: Reading['uncounted'] }> {
  const read = /\.feature$/i.test(file)
    ? (await import('./gherkin-criteria.js')).readGherkinCriteria
    : readMarkdownCriteria;
  const { drafts, uncounted } = read(text, file);
  return { criteria: identify(drafts, file, prefix), uncounted };
}

function separateTwins(criteria: Criterion[]): Finding[] {
  return [...groupBy(criteria, ({ id }) => id.toLowerCase()).values()].flatMap(([first, ...twins]) =>
    twins.map((twin, index): Finding => {
      twin.id = twin.file === first.file ? `${twin.id}-${index + 2}` : `${featureName(twin.file)}/${twin.id}`;
      twin.requirement = { ...twin.requirement, id: `${featureName(twin.file)}/${twin.requirement.id}`, aliases: [] };
      twin.ownId = undefined;
      return {
        rule: 'duplicate-id',
        severity: 'warning',
        file: twin.file,
        line: twin.line,
        message: `${first.id} is also used at ${first.file}:${first.line}; this one is listed as ${twin.id}.`,
        fix: "Ask the spec's owner for distinct ids.",
      };
    }),
  );
}

function encodingDoubts(bytes: Buffer, file: string): Finding[] {
  const decoded = decode(bytes);
  const at = garbledAt(decoded);
  if (at === undefined) return [];
  return [
    {
      rule: 'unknown-encoding',
      severity: 'warning',
      file,
      line: lineAt(decoded.text, at),
      message: `${file} is not Unicode. Read as Windows-1252 it says "${clip(decoded.text.slice(at, at + 40), 24)}", so its criteria may be misread or missed.`,
      fix: 'Have it saved as UTF-8.',
    },
  ];
}

export const specFiles = async (project: Project, path: string): Promise<string[]> =>
  expandPaths(project, [path], (file) => SPEC_FILE.test(file) && !COMPANION.test(file.slice(path.length)));

export async function readSpec(project: Project): Promise<Spec> {
  const path = locate(project);
  const fix = `Write the task's acceptance criteria in spec.md, one checkable outcome to a line:\n${SPEC_FORM}`;
  if (!path)
    return {
      criteria: [],
      findings: [
        { rule: 'no-spec', severity: 'warning', message: 'There is no spec.md, and no "spec" was given.', fix },
      ],
    };
  const criteria: Criterion[] = [];
  const findings: Finding[] = [];
  for (const file of await specFiles(project, path)) {
    const bytes = readBytes(absolutePath(project, file), LIMITS.markdownBytes);
    findings.push(...encodingDoubts(bytes, file));
    const reading = await criteriaIn(
      textOf(bytes, basename(file)),
      file,
      isFolder(absolutePath(project, path)) ? featureName(file) : '',
    );
    for (const criterion of reading.criteria) criteria.push(criterion);
    const [first] = reading.uncounted;
    if (!first) continue;
    const lines = listOf(
      reading.uncounted.map(({ line, text }) => `${line} (${clip(text, 28)})`),
      60,
    );
    findings.push({
      rule: 'not-counted',
      severity: 'note',
      file,
      line: first.line,
      message: `${plural(reading.uncounted.length, 'requirement-like line')} not counted as criteria: ${lines}.`,
      fix: 'To have one checked, it must stand under an "Acceptance criteria" label.',
    });
  }
  if (criteria.length === 0)
    findings.unshift({
      rule: 'no-criteria',
      severity: 'error',
      file: path,
      message: `No acceptance criteria were found in ${path}.`,
      fix,
    });
  findings.push(...separateTwins(criteria));
  return { path, criteria, findings };
}
