import { z } from 'zod';
import { spec } from '../schemas/arguments.js';
import { appearanceSchema, platformSchema, screenSchema } from '../schemas/capture.js';
import { countsSchema } from '../schemas/run.js';
import { defineTool } from '../src/host/tool.js';

export const captureScreens = defineTool({
  name: 'capture-screens',
  title: 'Launch the app and capture its screens',
  description:
    'Launch the app (Chromium, macOS or iOS Simulator), reach each screen by its steps, check declared states, and capture it under its name. Records console errors, failed requests and axe violations. Targets are visible names, test ids or CSS selectors. Checks count as evidence for their criteria; "within" is in seconds.',
  effect: 'runs',
  input: {
    screens: z.array(screenSchema).optional().describe('Default: capture.screens in the config'),
    only: z.array(z.string()).optional().describe('Only the screens of these names'),
    platform: platformSchema.optional().describe('Default: detected'),
    url: z.string().optional().describe('Loopback URL of a web app'),
    app: z.string().optional().describe('Path of a .app'),
    appearance: appearanceSchema.optional().describe('Default light'),
    output: z.string().optional().describe('Folder (default .proofloop/captures)'),
    spec,
  },
  output: {
    sheetFile: z.string(),
    screens: z.array(z.object({ name: z.string(), file: z.string().optional(), state: z.string().optional() })),
    checks: countsSchema,
  },
  run: async (args, context) => (await import('../src/commands/capture-screens.js')).captureScreens(args, context),
});
