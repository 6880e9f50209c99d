import { z } from 'zod';
import { journey, paths, sarif, spec } from '../schemas/arguments.js';
import { auditFields } from '../schemas/audit.js';
import { defineTool } from '../src/host/tool.js';

export const auditTests = defineTool({
  name: 'audit-tests',
  title: 'Find tests that cannot fail',
  description:
    'Would each test still pass with its feature deleted? Reads Playwright, Vitest, Jest, node:test, Cypress, XCTest and Swift Testing sources, following helpers. Errors: always true, either outcome accepted, swallowed or skippable assertions. Warnings: weak checks, waits, XCUITest practice. Each comes with a rewrite.',
  effect: 'reads',
  input: {
    paths: paths("the journey's tests"),
    journey: journey('the most recent; with no journeys, every test'),
    since: z.string().optional().describe('Git ref: also report tests and criteria weakened since'),
    sarif,
    spec,
  },
  output: {
    counts: z.object({
      tests: z.number(),
      dishonest: z.number(),
      reachOutcome: z.number(),
      stopAtExistence: z.number(),
      disabled: z.number(),
      silenced: z.number(),
    }),
    tests: z.array(
      z.object({
        name: z.string(),
        file: z.string(),
        line: z.number(),
        honest: z.boolean(),
        reaches: z.enum(['outcome', 'existence', 'nothing']),
      }),
    ),
    ...auditFields,
  },
  spare: ({ tests }) => ({ list: tests, from: tests?.filter(({ honest }) => !honest).length ?? 0 }),
  render({ tests = [] }) {
    const dishonest = tests.filter(({ honest }) => !honest).map(({ name, file, line }) => `- ${file}:${line} ${name}`);
    return { text: dishonest.length > 0 ? `Dishonest tests:\n${dishonest.join('\n')}` : '', covers: ['tests'] };
  },
  run: async (args, context) => (await import('../src/commands/audit-tests.js')).auditTests(args, context),
});
