import { z } from 'zod';
import { journey, spec } from '../schemas/arguments.js';
import { defineTool } from '../src/host/tool.js';

const score = z.object({ done: z.number(), total: z.number() });

export const qaReport = defineTool({
  name: 'qa-report',
  title: 'Give the verdict, and decide whether to go on',
  description:
    'End each iteration with this. Combines the latest runs with fresh static audits: contradictions first, both scores, the gaps, and a decision of complete, continue or escalate. Writes a Markdown and an HTML report and a refinement log entry. A check that has not run never counts as passed.',
  effect: 'writes',
  input: {
    journey: journey('all'),
    newLoop: z.boolean().optional().describe('Start counting iterations afresh'),
    spec,
  },
  output: {
    decision: z.enum(['complete', 'continue', 'escalate']),
    iteration: z.number(),
    scores: z.object({ features: score, criteria: score }),
    counts: z.object({ pass: z.number(), partial: z.number(), fail: z.number(), skipped: z.number() }),
    checks: z.record(z.string(), z.string()),
    manualChecks: z.array(z.string()),
    attested: z.array(
      z.object({ subject: z.string(), verdict: z.string(), observed: z.string(), measured: z.string().optional() }),
    ),
    history: z.array(z.object({ iteration: z.number(), gaps: z.array(z.string()) })),
    brief: z.string(),
    htmlFile: z.string(),
    markdownFile: z.string(),
  },
  run: async (args, context) => (await import('../src/report/qa-report.js')).qaReport(args, context),
});
