import { z } from 'zod';
import { spec } from '../schemas/arguments.js';
import { defineTool } from '../src/host/tool.js';

export const recordVerdict = defineTool({
  name: 'record-verdict',
  title: 'Record your own judgement',
  description:
    'Keep your verdict on one screenshot, mock pair or manual-only criterion that you have looked at. It lapses when that content changes, and is reported as attested, not measured. It can overrule a picture heuristic; never a failing test, a missing file or a vacuous assertion.',
  effect: 'writes',
  input: {
    verdict: z.enum(['pass', 'partial', 'fail']).describe('Your judgement'),
    observed: z.string().max(1000).describe('What you saw'),
    screenshot: z.string().optional().describe('Its path'),
    mock: z.string().optional().describe('Its name in compare-mocks'),
    criterion: z.string().optional().describe('Its id, such as P0-2#3'),
    survivor: z.string().optional().describe('file#function that a probe left green and is redundant'),
    spec,
  },
  output: { overrules: z.string() },
  run: async (args, context) => (await import('../src/commands/record-verdict.js')).recordVerdict(args, context),
});
