import { z } from 'zod';
import { dryRun, journey, spec } from '../schemas/arguments.js';
import { defineTool } from '../src/host/tool.js';

export const downgradeJourney = defineTool({
  name: 'downgrade-journey',
  title: 'Downgrade a journey that is not polished',
  description:
    'Change a journey from polished to needs-extension in journey-state.md and log why, from the coverage gaps or your own reason. With no gap and no reason it changes nothing. Safe to repeat; never raises a status.',
  effect: 'writes',
  input: {
    journey: journey('the most recent'),
    reason: z.string().optional().describe('Your own reason, instead of the gaps'),
    dryRun,
    spec,
  },
  output: {
    downgraded: z.array(z.object({ journey: z.string(), criteria: z.array(z.string()), reasons: z.array(z.string()) })),
    dryRun: z.boolean(),
  },
  run: async (args, context) => (await import('../src/commands/downgrade-journey.js')).downgradeJourney(args, context),
});
