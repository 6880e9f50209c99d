import { z } from 'zod';
import { journey, spec } from '../schemas/arguments.js';
import { defineTool } from '../src/host/tool.js';

export const auditJourney = defineTool({
  name: 'audit-journey',
  title: "Check a journey's steps and reviews",
  description:
    'Check each step of journey.md against its test step and screenshot, whether the journey reaches its real outcome, and whether its three review rounds are there and real: not empty, copied, overwritten or vague.',
  effect: 'reads',
  input: { journey: journey('the most recent'), spec },
  output: {
    journeys: z.array(
      z.object({
        name: z.string(),
        steps: z.number(),
        tested: z.number(),
        pictured: z.number(),
        reachesOutcome: z.boolean(),
        reviewRounds: z.number(),
        visiblyChanged: z.boolean().optional(),
      }),
    ),
  },
  run: async (args, context) => (await import('../src/commands/audit-journey.js')).auditJourney(args, context),
});
