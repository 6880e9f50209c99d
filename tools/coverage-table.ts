import { z } from 'zod';
import { journey, spec } from '../schemas/arguments.js';
import { rowSchema } from '../schemas/coverage.js';
import { tableText } from '../src/coverage/table-text.js';
import { findingsText } from '../src/host/text.js';
import { defineTool } from '../src/host/tool.js';

export const coverageTable = defineTool({
  name: 'coverage-table',
  title: 'Check each criterion against its evidence',
  description:
    'One row per acceptance criterion, traced to its journey, test step, assertions, screenshot and latest run. Names what contradicts each claim. Passes only when every row is COVERED by a passing run on the current code. Put an id such as P0-2#3 in a step title to link it.',
  effect: 'reads',
  input: { spec, journey: journey('all') },
  output: { rows: z.array(rowSchema), totals: z.record(z.string(), z.number()) },
  run: async (args, context) => (await import('../src/evidence/coverage-table.js')).coverageTable(args, context),
  render: ({ rows = [], findings }) => ({
    text: `${tableText(rows)}\n\nGaps:\n${findingsText(findings) || 'none'}`,
    covers: ['rows', 'findings'],
  }),
});
