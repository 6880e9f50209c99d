import { z } from 'zod';
import { defineTool } from '../src/host/tool.js';
import { refuse } from '../src/support/refusal.js';

export const waitForRun = defineTool({
  name: 'wait-for-run',
  title: 'Wait for or cancel a long run',
  description:
    'Wait up to 45 s more for a call that answered "running", and get its result. With cancel, end it and all its processes.',
  effect: 'reads',
  input: {
    run: z.string().describe('The "run" of that reply'),
    cancel: z.boolean().optional().describe('End the run'),
  },
  output: {},
  // The MCP host answers this tool from its table of runs; only a shell call gets here.
  run: () => refuse('On the command line every tool runs to its end, so there is no run to wait for.'),
});
