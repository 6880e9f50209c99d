import { z } from 'zod';
import { journey, spec } from '../schemas/arguments.js';
import { defineTool } from '../src/host/tool.js';

export const collectEvidence = defineTool({
  name: 'collect-evidence',
  title: 'See what there is to verify',
  description:
    "Lists the project's toolchain, the spec as a typed checklist, journeys with their tests, screenshots and reviews, what is missing, and what to call next. Runs nothing.",
  effect: 'reads',
  input: { spec, journey: journey('all') },
  output: {
    toolchains: z.array(z.string()),
    spec: z.string(),
    checklist: z.array(
      z.object({ id: z.string(), text: z.string(), type: z.enum(['Visual', 'Behavior', 'State', 'Data']) }),
    ),
    journeys: z.array(
      z.object({
        name: z.string(),
        status: z.string().optional(),
        tests: z.array(z.string()),
        screenshots: z.number(),
        reviews: z.number(),
      }),
    ),
    testFiles: z.number(),
    mocks: z.number(),
    agentsFile: z.string(),
    pitfalls: z.array(z.string()),
  },
  run: async (args, context) => (await import('../src/commands/collect-evidence.js')).collectEvidence(args, context),
});
