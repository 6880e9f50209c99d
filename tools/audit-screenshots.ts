import { z } from 'zod';
import { journey, paths, spec } from '../schemas/arguments.js';
import { screenStateSchema } from '../schemas/screen.js';
import { defineTool } from '../src/host/tool.js';

export const auditScreenshots = defineTool({
  name: 'audit-screenshots',
  title: 'See what screenshots really show',
  description:
    'Read each screenshot and name its state: healthy, blank, empty, error, loading, placeholder, broken, desktop or unreadable, quoting the text seen. Returns a contact sheet: look at those marked needsLook, which come first, then record-verdict.',
  effect: 'reads',
  input: {
    journey: journey('the most recent'),
    paths: paths("the journey's screenshots"),
    view: z.string().optional().describe('Return this one picture at full size'),
    region: z.array(z.number()).length(4).optional().describe('With view: x, y, width, height'),
    spec,
  },
  output: {
    sheetFile: z.string(),
    screenshots: z.array(
      z.object({
        file: z.string(),
        state: screenStateSchema,
        text: z.string().optional(),
        expectedBy: z.string().optional(),
        needsLook: z.boolean(),
      }),
    ),
    questions: z.array(z.string()),
  },
  run: async (args, context) => (await import('../src/commands/audit-screenshots.js')).auditScreenshots(args, context),
});
