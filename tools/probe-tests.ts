import { z } from 'zod';
import { journey, spec, toolchain } from '../schemas/arguments.js';
import { defineTool } from '../src/host/tool.js';

export const probeTests = defineTool({
  name: 'probe-tests',
  title: 'Remove a feature and see if its test fails',
  description:
    'In a temporary copy, empty one app function at a time and rerun the tests that reach it. Outcomes: caught, survived, not-reached, invalid. Feeds coverage-table: "probed", or WEAK TEST. Needs green tests; works without journeys. Results are kept until the function or its tests change.',
  effect: 'runs',
  input: {
    journey: journey('the most recent'),
    targets: z.array(z.string()).optional().describe('Files, or file#function (default: what the tests run)'),
    since: z.string().optional().describe('Git ref: the functions changed since'),
    budget: z.string().optional().describe('Mutants ("10") or time ("90s"); default 300s'),
    toolchain,
    spec,
  },
  output: {
    mutants: z.array(
      z.object({
        file: z.string(),
        function: z.string(),
        line: z.number(),
        outcome: z.enum(['caught', 'survived', 'not-reached', 'invalid']),
        criteria: z.array(z.string()).optional(),
      }),
    ),
    untried: z.array(z.string()),
    reused: z.number(),
  },
  run: async (args, context) => (await import('../src/commands/probe-tests.js')).probeTests(args, context),
});
