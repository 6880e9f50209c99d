import { journey, spec } from '../schemas/arguments.js';
import { acceptChanges, newLoop, reportFields, since, strict } from '../schemas/report.js';
import { defineTool } from '../src/host/tool.js';

export const qaReport = defineTool({
  name: 'qa-report',
  title: 'Give the verdict, and decide whether to go on',
  description:
    'End each iteration with this. Combines the latest runs with fresh static audits: contradictions first, both scores, the gaps, and a decision of complete, continue or escalate. Writes a Markdown and an HTML report and a refinement log entry. A check that has not run never counts as passed.',
  effect: 'writes',
  input: { journey: journey('all'), since, strict, newLoop, acceptChanges, spec },
  output: reportFields,
  run: async (args, context) => (await import('../src/commands/qa-report.js')).qaReport(args, context),
});
