import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { shardFlag, withoutSwitches } from '../flags.cjs';
import type { Runner } from '../plan.cjs';

const REPORTER = pathToFileURL(join(__dirname, '../../../results/node-test-reporter.js')).href;

/** Node wants as many destinations as reporters, once there are two. */
function partnersFor(args: string[]): string[] {
  const has = (flag: RegExp): boolean => args.some((word) => flag.test(word));
  if (has(/^--test-reporter-destination/)) return [];
  const toStdout = '--test-reporter-destination=stdout';
  return has(/^--test-reporter(=|$)/) ? [toStdout] : ['--test-reporter=spec', toStdout];
}

export const nodeTest: Runner = {
  name: 'node:test',
  command: /^(node|tsx) (.* )?--test( |$)/,
  canShard: true,
  extension: 'jsonl',
  adapt: (args, plan, { report }) => [
    `--test-reporter=${REPORTER}`,
    `--test-reporter-destination=${report}`,
    ...partnersFor(args),
    ...shardFlag(plan, '--test-shard'),
    ...withoutSwitches(args, '--watch'),
  ],
};
