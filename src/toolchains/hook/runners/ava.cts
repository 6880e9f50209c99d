import { withoutSwitches } from '../flags.cjs';
import type { Runner } from '../plan.cjs';

/** Its report is what it prints. */
export const ava: Runner = {
  name: 'AVA',
  command: /^ava( |$)/,
  adapt: (args) => [...withoutSwitches(args, '--watch', '-w', '--tap', '-t', '--verbose', '-v'), '--tap'],
};
