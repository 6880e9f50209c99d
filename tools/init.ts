import { z } from 'zod';
import { defineTool } from '../src/host/tool.js';

export const init = defineTool({
  name: 'init',
  title: "Register the server and skills with the project's agents",
  description:
    'Add the server and its skills to the settings of the clients that this project uses. Keeps all else in those files, and is safe to repeat.',
  effect: 'writes',
  input: {
    clients: z
      .array(z.enum(['claude', 'codex', 'cursor', 'vscode']))
      .optional()
      .describe('claude, codex, cursor, vscode (default: those in use)'),
    stopHook: z.boolean().optional().describe('Have Claude Code look for unproved criteria before it stops'),
    dryRun: z.boolean().optional().describe('Only show what it would write'),
  },
  output: { files: z.array(z.object({ path: z.string(), action: z.string(), text: z.string().optional() })) },
  render: ({ files = [] }) => ({
    text: files
      .map(({ path, action, text }) => [`${action} ${path}`, ...(text?.split('\n') ?? [])].join('\n    '))
      .join('\n'),
    covers: ['files'],
  }),
  run: async (args, context) => (await import('../src/commands/init.js')).init(args, context),
});
