import { basename } from 'node:path';
import type { Finding } from '../../schemas/finding.js';
import { git, gitPaths } from '../project/git.js';
import { absolutePath, type Project } from '../project/project.js';
import { readText } from '../project/read.js';
import { overlap, phrasesOf } from '../support/likeness.js';
import { parseMarkdown, plainText } from '../support/markdown.js';
import { messageOf } from '../support/refusal.js';
import { listOf } from '../support/words.js';
import type { Journey } from './journeys.js';
import { reviewFiles, type Review } from './reviews.js';
import { shotName } from './timing.js';

const ROUNDS = [1, 2, 3];
/** A file, code, a quotation, a measurement or a colour; or a named part of the interface with what was done to it. */
const CONCRETE = [
  /\w\.(png|jpe?g|swift|[jt]sx?|css|html|vue)\b|`[^`\n]{2,}`|["“「][^"”\n]{3,}["”」]|\d ?(px|pt|ms|s|%|rem)\b|#[\da-f]{3,6}\b|\b[a-z]+[A-Z]\w+|\bline \d+|\w\(\)/,
  /\b(button|field|label|sidebar|toolbar|header|heading|icon|dialog|menu|card|row|selector|locator|timeout|assertion|padding|margin|contrast|font)s?\b.*\b(added|removed|replaced|changed|moved|fixed|renamed|clipped|overlap\w*|missing|too \w+|misaligned|truncated)\b|\b(added|removed|replaced|changed|moved|renamed|increased|reduced)\b.*\b(button|field|label|sidebar|toolbar|header|heading|icon|dialog|menu|card|row|selector|locator|timeout|assertion|padding|margin|contrast|font|identifier)s?\b/is,
];

/** What each round lacks: one review of both kinds, or one of each. */
export function missingReviews(project: Project, journey: Journey): string[] {
  const reviews = reviewFiles(project, journey);
  return ROUNDS.flatMap((round) => {
    const kinds = reviews.filter((review) => review.round === round).map(({ kind }) => kind);
    if (kinds.length === 0) return `round ${round}`;
    return kinds.includes('')
      ? []
      : ['testability', 'ui'].filter((kind) => !kinds.includes(kind)).map((kind) => `round ${round} (${kind})`);
  });
}

async function commitsOf(project: Project, file: string): Promise<string[]> {
  return (await git(project, 'log', '--format=%H', '--', file))?.split('\n').filter(Boolean) ?? [];
}

/** A review is overwritten when lines that it had at its first commit are gone. */
async function wasOverwritten(project: Project, file: string): Promise<boolean> {
  const first = (await commitsOf(project, file)).at(-1);
  const [added = 0, removed = 0] =
    (first ? await git(project, 'diff', '--numstat', first, '--', file) : '')?.split('\t').map(Number) ?? [];
  return removed > 0 && added > 0;
}

async function picturesAt(project: Project, journey: Journey, commit: string): Promise<string> {
  const entries = (await gitPaths(project, 'ls-tree', '-r', commit, '--', `${journey.screenshotFolder}/`)) ?? [];
  return entries
    .map((entry) => `${shotName(entry.split('\t')[1] ?? '')} ${entry.split(/\s/)[2]}`)
    .sort()
    .join();
}

/** Whether the screenshots differ between the commits of the first round and the last; undefined if history cannot tell. */
async function visiblyChanged(project: Project, journey: Journey, reviews: Review[]): Promise<boolean | undefined> {
  const ordered = reviews.toSorted((a, b) => a.round - b.round);
  const [first, last] = await Promise.all(
    [ordered[0], ordered.at(-1)].map(async (review) => review && (await commitsOf(project, review.file)).at(-1)),
  );
  if (!first || !last || first === last) return undefined;
  const [before, after] = await Promise.all([picturesAt(project, journey, first), picturesAt(project, journey, last)]);
  return before && after ? before !== after : undefined;
}

export async function auditReviews(
  project: Project,
  journey: Journey,
  isPolished: boolean,
): Promise<{ findings: Finding[]; rounds: number; visiblyChanged?: boolean }> {
  const reviews = reviewFiles(project, journey).sort((a, b) => a.round - b.round);
  const findings: Finding[] = [];
  const certain = isPolished ? 'error' : 'warning';
  const report = (rule: string, severity: Finding['severity'], file: string, message: string, fix: string): void =>
    void findings.push({ rule, severity, file, message, fix });
  const missing = missingReviews(project, journey);
  if (missing.length > 0)
    report(
      'review-missing',
      certain,
      journey.folder,
      `${journey.name}${isPolished ? ' claims "polished", but' : ''} has no review for ${listOf(missing)}.`,
      'Review the tests and the pictures, fix what you find, and write review_round<N>_<date>_<time>.md.',
    );

  const seen: { review: Review; phrases: Set<string> }[] = [];
  const redo = 'Write a new review that names what you saw, where, and what you changed.';
  for (const review of reviews) {
    const { file } = review;
    const name = basename(file);
    let text;
    try {
      text = readText(absolutePath(project, file));
    } catch (error) {
      report('review-empty', certain, file, messageOf(error), redo);
      continue;
    }
    const body = parseMarkdown(text, name)
      .children.filter(({ type }) => type !== 'heading')
      .map((node) => (node.type === 'code' ? node.value : plainText(node)))
      .join(' ')
      .trim();
    const phrases = phrasesOf(body);
    const original = seen.find((other) => other.review.round !== review.round && overlap(other.phrases, phrases) > 0.8);
    if (phrases.size === 0) report('review-empty', certain, file, `${name} is empty.`, redo);
    else if (original)
      report('review-copied', certain, file, `${name} repeats ${basename(original.review.file)}.`, redo);
    else if (!CONCRETE.some((sign) => sign.test(text.replace(/^#.*/gm, ''))))
      report(
        'review-vague',
        'warning',
        file,
        `${name} names nothing concrete: no file, element, quotation or measurement.`,
        redo,
      );
    if (!review.timestamped)
      report(
        'review-undated',
        'warning',
        file,
        `${name} has no timestamp in its name, so a later round may overwrite it.`,
        'Name it review_round<N>_<date>_<time>.md.',
      );
    if (await wasOverwritten(project, file))
      report(
        'review-overwritten',
        'warning',
        file,
        `${name} was rewritten after it was committed.`,
        'Leave earlier rounds as they are, and write a new file.',
      );
    seen.push({ review, phrases });
  }
  const changed = await visiblyChanged(project, journey, reviews);
  if (changed === false)
    report(
      'no-visible-change',
      'warning',
      journey.screenshotFolder,
      'The screenshots are the same after the last review round as after the first.',
      'Act on the UI reviews, and run the journey again.',
    );
  return { findings, rounds: new Set(reviews.map(({ round }) => round)).size, visiblyChanged: changed };
}
