import { withoutOptions, withoutSwitches } from '../flags.cjs';
import type { Runner } from '../plan.cjs';

export const cypress: Runner = {
  name: 'Cypress',
  command: /^cypress run\b/,
  isUi: true,
  extension: '[hash].xml',
  direct: { words: ['cypress', 'run'], config: 'cypress' },
  adapt(args, plan, { report }) {
    const files = plan.files?.[this.name];
    if (files?.length === 0) return undefined;
    const own = withoutOptions(
      withoutSwitches(args, '--headed', '--no-exit'),
      '--reporter',
      '-r',
      '--reporter-options',
      '-o',
    );
    const chosen = files ? [...withoutOptions(own, '--spec', '-s'), '--spec', files.join(',')] : own;
    return [...chosen, '--reporter', 'junit', '--reporter-options', `mochaFile=${report}`];
  },
};
