import { z } from 'zod';
import { ignoredRegionSchema, matchSchema } from '../schemas/capture.js';
import { defineTool } from '../src/host/tool.js';

export const compareMocks = defineTool({
  name: 'compare-mocks',
  title: 'Compare screenshots with design mocks',
  description:
    'Pair mocks (PNG, JPEG, PDF; any scale) with screenshots by name and compare their structure: layout, sizing, colours, typography, components and content, in words with measurements. Missing elements and wrong themes fail; moves over 5 px are partial. Returns a marked side-by-side picture.',
  effect: 'reads',
  input: {
    mocks: z.string().optional().describe('Folder (default mocks)'),
    screenshots: z.string().optional().describe("Folder (default: capture-screens' output)"),
    ignore: z.array(ignoredRegionSchema).optional().describe("Regions to leave out, in the mock's pixels"),
    exact: z.boolean().optional().describe('Pixel for pixel, against a baseline'),
  },
  output: {
    sheetFile: z.string(),
    screens: z.array(z.object({ name: z.string(), match: matchSchema })),
  },
  run: async (args, context) => (await import('../src/commands/compare-mocks.js')).compareMocks(args, context),
});
