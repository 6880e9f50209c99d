import { withoutOptions, withoutSwitches } from '../flags.cjs';
import type { Runner } from '../plan.cjs';

export const mocha: Runner = {
  name: 'Mocha',
  command: /^_?mocha( |$)/,
  extension: 'xml',
  adapt(args, _, { report }) {
    const reporting = ['-R', '--reporter', '-O', '--reporter-option', '--reporter-options'];
    const own = withoutOptions(withoutSwitches(args, '--watch', '-w'), ...reporting);
    return [...own, '--reporter=xunit', `--reporter-option=output=${report}`];
  },
};
