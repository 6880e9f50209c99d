import { join } from 'node:path';
import { optionIn, shardFlag, withoutSwitches } from '../flags.cjs';
import type { Runner } from '../plan.cjs';

const REPORTER = join(__dirname, '../../../results/vitest-reporter.js');

export const vitest: Runner = {
  name: 'Vitest',
  command: /^vitest(?! (list|init|bench|--version|-v)\b)( |$)/,
  canShard: true,
  extension: 'json',
  direct: { words: ['vitest', 'run', '--passWithNoTests'], config: 'vitest', dependency: 'vitest' },
  adapt(args, plan, { report }) {
    process.env.PROOFLOOP_VITEST_REPORT = report;
    const own = withoutSwitches(args, '--watch', '-w', '--ui', '--open', '--run');
    if (own[0] === 'watch' || own[0] === 'dev') own[0] = 'run';
    const shown = optionIn(own, '--reporter') ? [] : ['--reporter=default'];
    const share = plan.shard ? [...shardFlag(plan), '--passWithNoTests'] : [];
    const kept = plan.shard ? withoutSwitches(own, '--passWithNoTests') : own;
    return [...kept, '--run', ...shown, `--reporter=${REPORTER}`, ...share];
  },
};
