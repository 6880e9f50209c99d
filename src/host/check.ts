import { z } from 'zod';
import { spec } from '../../schemas/arguments.js';
import { findConventional } from '../project/project.js';
import { explain, findTool } from './call.js';
import { defineTool, type Tool } from './tool.js';

/** `proofloop check`: the whole loop once, as a command of its own. */
export const checkCommand = (tools: Tool[]): Tool =>
  defineTool({
    name: 'check',
    title: 'Run the whole loop once',
    description:
      'Build, run every test, capture the screens if there are mocks or declared screens, and report. Exits 0 only when the decision is "complete". It downgrades nothing.',
    effect: 'runs',
    input: {
      spec,
      probe: z.boolean().optional().describe('Also run probe-tests'),
      newLoop: z.boolean().optional().describe('Start counting iterations afresh'),
    },
    output: {},
    async run({ probe, newLoop }, context) {
      const { project, progress } = context;
      const step = async (name: string, args = {}): Promise<string> => {
        const { verdict, summary } = await findTool(tools, name).run(args, context);
        progress(`${name}: ${verdict}: ${summary}`);
        return verdict;
      };
      if ((await step('build-app')) !== 'fail') {
        const tested = await step('run-ui-tests', { journey: 'all' });
        if (project.config.capture.screens.length > 0 || findConventional(project, 'mocks'))
          await step('capture-screens').catch((error: unknown) => progress(`capture-screens: ${explain(error)}`));
        if (probe && tested === 'pass') await step('probe-tests', { journey: 'all' });
      }
      return findTool(tools, 'qa-report').run({ newLoop }, context);
    },
  });
