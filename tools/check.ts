import { z } from 'zod';
import { spec } from '../schemas/arguments.js';
import { acceptChanges, newLoop, reportFields, since, strict } from '../schemas/report.js';
import { defineTool } from '../src/host/tool.js';

export const check = defineTool({
  name: 'check',
  title: 'Verify the project in one call',
  description:
    'Start here. Builds, runs and records the tests, and says which acceptance criteria are proved, by what, with a picture. Needs no set-up. Gives the result of qa-report; passes only on "complete".',
  effect: 'runs',
  input: {
    since,
    probe: z.boolean().optional().describe('Also run probe-tests'),
    strict,
    newLoop,
    acceptChanges,
    spec,
  },
  output: reportFields,
  run: async (args, context) => (await import('../src/commands/check.js')).check(args, context),
});
