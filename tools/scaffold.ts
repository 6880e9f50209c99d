import { z } from 'zod';
import { dryRun, spec } from '../schemas/arguments.js';
import { defineTool } from '../src/host/tool.js';

export const scaffold = defineTool({
  name: 'scaffold',
  title: 'Start from honest tests',
  description:
    "Create a journey whose steps fail until written, test helpers, a page object from a SwiftUI view, or from a FOSMVVM ViewModel its view, operations, tests and translations. Follows the project's layout, and never overwrites.",
  effect: 'writes',
  input: {
    kind: z
      .enum([
        'journey',
        'screenshot-helper',
        'xcuitest-helpers',
        'page-object',
        'view',
        'operations',
        'ui-test-base',
        'ui-tests',
        'viewmodel-tests',
        'translations',
      ])
      .describe('What to create'),
    name: z.string().optional().describe('Of the journey or page'),
    criteria: z.array(z.string()).optional().describe('Journey: ids (default: the longest uncovered run)'),
    from: z.string().optional().describe('The view or ViewModel: file or type name'),
    framework: z.enum(['playwright', 'xcuitest']).optional().describe('Default: detected'),
    style: z
      .enum(['display', 'interactive', 'form', 'container'])
      .optional()
      .describe('Of the view (default: detected)'),
    operations: z.array(z.string()).optional().describe('Their names (default: detected)'),
    locales: z.array(z.string()).optional().describe("Default: the project's"),
    folder: z.string().optional().describe('Where to write'),
    dryRun,
    spec,
  },
  output: {
    files: z.array(
      z.object({ path: z.string(), action: z.enum(['created', 'kept', 'edited']), content: z.string().optional() }),
    ),
    dryRun: z.boolean(),
  },
  run: async (args, context) => (await import('../src/commands/scaffold.js')).scaffold(args, context),
});
