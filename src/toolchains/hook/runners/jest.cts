import { copyFileSync, existsSync } from 'node:fs';
import { optionIn, shardFlag, withoutSwitches } from '../flags.cjs';
import type { Runner } from '../plan.cjs';

export const jest: Runner = {
  name: 'Jest',
  command:
    /^(jest(?!.* --(clearCache|listTests|showConfig|version)\b)|(react-scripts|craco|react-app-rewired) test)( |$)/,
  canShard: true,
  extension: 'json',
  direct: { words: ['jest', '--passWithNoTests'], config: 'jest', dependency: 'jest' },
  adapt(args, plan, { report = '' }) {
    const own = withoutSwitches(args, '--watch', '--watchAll', '--json');
    const ownReport = optionIn(own, '--outputFile');
    if (ownReport) process.on('exit', () => existsSync(ownReport) && copyFileSync(ownReport, report));
    const output = ownReport ? [] : [`--outputFile=${report}`];
    const share = plan.shard ? [...shardFlag(plan), '--passWithNoTests'] : [];
    return [...own, '--watchAll=false', '--json', ...output, '--testLocationInResults', ...share];
  },
};
