import type { Finding } from '../../schemas/finding.js';
import type { Outcome } from '../../schemas/result.js';
import { appendToLog, notePending, readPending } from '../journeys/refinement-log.js';
import { AGENTS_FILE, planRule, type Change } from '../lessons/agents-file.js';
import { addPitfall, publishPitfall } from '../lessons/pitfalls.js';
import { withLock } from '../project/lock.js';
import { findConventional, relativePath, type Context, type Project } from '../project/project.js';
import { editTextFile } from '../project/write.js';
import { escapeMarkdown } from '../support/markdown-text.js';
import { refuse } from '../support/refusal.js';
import { clip } from '../support/words.js';

interface Lesson {
  failure: string;
  whys: string[];
  gap: string;
  fix: string;
  target?: 'project' | 'platform';
  section?: string;
  replaces?: string;
  category?: string;
  name?: string;
  publish?: boolean;
}

const MOST_GROWTH = 20;

const diagnosisOf = ({ failure, whys, gap }: Lesson): string =>
  [
    `- Failure: ${escapeMarkdown(failure)}`,
    ...whys.map((why, index) => `- Why ${index + 1}: ${escapeMarkdown(why)}`),
    `- Instruction gap: ${escapeMarkdown(gap)}`,
  ].join('\n');

function editRules(project: Project, { fix, section = 'Rules', replaces }: Lesson): { file: string } & Partial<Change> {
  const file = findConventional(project, AGENTS_FILE) ?? AGENTS_FILE;
  let change: Change | undefined;
  editTextFile(project, file, (text) => {
    change = planRule(text, { rule: fix, section, replaces });
    const total = readPending(project).growth + change.growth;
    if (change.growth > 0 && total > MOST_GROWTH)
      refuse(
        `This would grow ${file} by ${total} lines in one iteration, and the limit is ${MOST_GROWTH}. Shorten it, or sharpen an existing rule with "replaces".`,
      );
    return [change.edit];
  });
  return { file, ...change };
}

export async function recordLesson(
  lesson: Lesson,
  context: Context,
): Promise<Outcome<{ file: string; growth: number; published: boolean }>> {
  const { project } = context;
  const { gist } = project.config.lessons;
  const isPitfall = (lesson.target ?? (lesson.category ? 'platform' : 'project')) === 'platform';
  if (lesson.publish && (!isPitfall || !gist))
    refuse(
      'Only a platform pitfall can be published, and only when lessons.gist in proofloop.config.json names a gist. Nothing was recorded.',
    );

  const { file, growth, description, path } = await withLock(context, 'files', () => {
    const entry = `## ${new Date().toISOString().slice(0, 10)}\n\n${lesson.fix.trim()}\n\n${diagnosisOf(lesson)}`;
    const pitfall = isPitfall
      ? addPitfall(project, { category: lesson.category ?? '', name: lesson.name ?? '', fix: lesson.fix, entry })
      : undefined;
    const done = pitfall
      ? {
          file: relativePath(project, pitfall.path),
          growth: 0,
          description: pitfall.isNew ? 'added a pitfall' : 'it already holds this pitfall',
        }
      : editRules(project, lesson);
    if (pitfall?.isNew !== false) {
      appendToLog(
        project,
        `### Lesson\n\n${diagnosisOf(lesson)}\n- Fix: ${escapeMarkdown(lesson.fix)}\n- Target: ${escapeMarkdown(done.file)}`,
      );
      notePending(project, {
        growth: done.growth,
        lessons: [
          {
            failure: lesson.failure,
            gap: lesson.gap,
            change: `${done.file}: ${done.description}: ${clip(lesson.fix, 200)}`,
          },
        ],
      });
    }
    return { ...done, path: pitfall?.path };
  });

  const findings: Finding[] = [];
  const soft = /\b(should|try to|ideally|if possible|consider)\b/i.exec(lesson.fix)?.[0];
  if (soft)
    findings.push({
      rule: 'optional-wording',
      severity: 'warning',
      file,
      message: `"${soft}" reads as optional, and agents skip what is optional.`,
      fix: 'Say "must", with the exact command and expected result; pass "replaces" to reword it.',
    });
  const problem = lesson.publish && gist && path ? await publishPitfall(context, gist, path) : undefined;
  if (problem)
    findings.push({
      rule: 'not-published',
      severity: 'error',
      file,
      message: `It is saved here, but was not published: ${problem}`,
    });
  return {
    verdict: problem ? 'fail' : 'pass',
    summary: `${file}: ${description}.`,
    findings,
    file,
    growth,
    published: Boolean(lesson.publish) && !problem,
  };
}
