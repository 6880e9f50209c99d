import { text as readAll } from 'node:stream/consumers';
import { z } from 'zod';
import { openProject } from '../project/project.js';
import { secretMask } from '../project/secrets.js';
import { messageOf } from '../support/refusal.js';

const eventSchema = z.object({ cwd: z.string().optional(), stop_hook_active: z.boolean().optional() });

/**
 * Claude Code's Stop hook. It sends the agent back once while criteria are unproved, and runs nothing itself.
 * It never exits 2, which would hold the agent back for a fault of the hook's own.
 */
export async function stopHook(words: string[]): Promise<number> {
  try {
    const event = eventSchema.parse(JSON.parse((await readAll(process.stdin)) || '{}'));
    const project = openProject(process.env.CLAUDE_PROJECT_DIR || event.cwd);
    if (event.stop_hook_active || (words.includes('--if-configured') && !project.config.stopHook)) return 0;
    const { readIterations } = await import('../report/iterations.js');
    if (readIterations(project).at(-1)?.decision === 'escalate') return 0;

    const { coverageTable } = await import('../commands/coverage-table.js');
    const context = { project, signal: new AbortController().signal, progress: () => undefined };
    const { verdict, summary, rows = [] } = await coverageTable({}, context);
    if (verdict === 'pass' || rows.length === 0) return 0;
    const reason = `proofloop: ${secretMask(project)(summary)} Call check and close the gaps, or tell the user what is not proved.`;
    process.stdout.write(`${JSON.stringify({ decision: 'block', reason })}\n`);
    return 0;
  } catch (error) {
    process.stderr.write(`proofloop could not check before the stop: ${messageOf(error)}\n`);
    return 1;
  }
}
