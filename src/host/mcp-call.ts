import type { CallToolResult } from '@modelcontextprotocol/sdk/types.js';
import type { Result } from '../../schemas/result.js';
import { clip } from '../support/words.js';
import { checkArguments } from './arguments.js';
import { bound } from './bound.js';
import { callTool, explain, findTool, type Answer } from './call.js';
import { cancelLongRun, findLongRun, forgetLongRun, startLongRun, waitFor, type LongRun } from './long-runs.js';
import { noteReport } from './resources.js';
import { textOf } from './text.js';
import type { Tool } from './tool.js';

export interface Request {
  signal: AbortSignal;
  sendProgress?: (message: string) => void;
}

// SDK clients give up after 60 s.
const PATIENCE_SECONDS = Number(process.env.PROOFLOOP_WAIT_SECONDS) || 45;
const HEARTBEAT_MS = 5000;

function reply(tool: Tool, result: Result, pictures: Answer['pictures'] = []): CallToolResult {
  const images = pictures.map(({ data, mimeType }) => ({
    type: 'image' as const,
    data: data.toString('base64'),
    mimeType,
  }));
  return { structuredContent: result, content: [{ type: 'text', text: textOf(tool, result) }, ...images] };
}

async function attend(tool: Tool, run: LongRun, { signal, sendProgress }: Request): Promise<CallToolResult> {
  const cancel = (): void => run.controller.abort();
  if (signal.aborted) cancel();
  signal.addEventListener('abort', cancel);
  const heartbeat = setInterval(() => sendProgress?.(run.status), HEARTBEAT_MS);
  if (sendProgress) run.listeners.add(sendProgress);
  try {
    const answer = await waitFor(run, PATIENCE_SECONDS);
    if (answer && 'htmlFile' in answer.result) noteReport(answer.project);
    if (answer) return reply(answer.tool, bound(answer.project, answer.tool, answer.result), answer.pictures);
    const summary = `${run.name} is still working after ${Math.round((Date.now() - run.startedAt) / 1000)} s: ${run.status}.`;
    return reply(tool, {
      verdict: 'running',
      summary,
      findings: [],
      run: run.id,
      next: `wait-for-run {"run":"${run.id}"}`,
    });
  } finally {
    clearInterval(heartbeat);
    signal.removeEventListener('abort', cancel);
    if (sendProgress) run.listeners.delete(sendProgress);
  }
}

async function resume(tool: Tool, given: Record<string, unknown>, request: Request): Promise<CallToolResult> {
  const args = checkArguments(tool, given);
  const run = findLongRun(String(args.run));
  if (args.cancel && !run.finished) await cancelLongRun(run);
  if (!run.controller.signal.aborted) return attend(tool, run, request);
  return reply(tool, {
    verdict: 'unverified',
    summary: `${run.name} was cancelled, and its processes were ended.`,
    findings: [],
  });
}

export async function answerCall(
  tools: Tool[],
  name: string,
  given: Record<string, unknown>,
  request: Request,
): Promise<CallToolResult> {
  try {
    const tool = findTool(tools, name);
    if (tool.name === 'wait-for-run') return await resume(tool, given, request);
    const run = startLongRun(name, (hooks) => callTool(tool, given, hooks));
    try {
      return await attend(tool, run, request);
    } finally {
      if (run.finished) forgetLongRun(run);
    }
  } catch (error) {
    return { isError: true, content: [{ type: 'text', text: clip(explain(error), 4000) }] };
  }
}
