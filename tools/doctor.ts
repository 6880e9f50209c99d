import { z } from 'zod';
import { defineTool } from '../src/host/tool.js';

export const doctor = defineTool({
  name: 'doctor',
  title: 'Say what works on this machine',
  description:
    'Say what is installed and permitted, by trying each available platform on a tiny app in a temporary folder.',
  effect: 'runs',
  input: { only: z.array(z.string()).optional().describe('Names of the trials to run') },
  output: {
    trials: z.array(
      z.object({ name: z.string(), status: z.enum(['works', 'fails', 'blocked', 'absent']), detail: z.string() }),
    ),
  },
  render: ({ trials = [] }) => ({
    text: trials.map(({ name, status, detail }) => `${status.padEnd(9)}${name.padEnd(16)}${detail}`).join('\n'),
    covers: ['trials'],
  }),
  run: async (args, context) => (await import('../src/commands/doctor.js')).doctor(args, context),
});
