import { z } from 'zod';
import { defineTool } from '../src/host/tool.js';

const words = z.string().trim().min(1);

export const recordLesson = defineTool({
  name: 'record-lesson',
  title: 'Turn a failure into an instruction',
  description:
    'After tracing a failure through five whys, keep the fix: a project rule in AGENTS.md (refuses near-duplicates and over 20 lines of growth an iteration), or a platform pitfall in the local collection.',
  effect: 'writes',
  input: {
    failure: words.describe('What went wrong'),
    whys: z.array(words).length(5).describe('The five whys, in order'),
    gap: words.describe('What the instructions lack'),
    fix: words.describe('The rule, in "must" wording'),
    target: z.enum(['project', 'platform']).optional().describe('Default project'),
    section: words.optional().describe('AGENTS.md heading (default Rules)'),
    replaces: words.optional().describe('Words of an existing rule to sharpen in place'),
    category: z.string().optional().describe('Pitfall: such as xcuitest'),
    name: z.string().optional().describe('Pitfall: short name'),
    publish: z.boolean().optional().describe('Also send the pitfall to the configured gist'),
  },
  output: { file: z.string(), growth: z.number(), published: z.boolean() },
  run: async (args, context) => (await import('../src/commands/record-lesson.js')).recordLesson(args, context),
});
