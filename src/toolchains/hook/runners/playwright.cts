import { readdirSync, readFileSync } from 'node:fs';
import { flagsOnly, optionIn, shardFlag, withoutOptions, withoutSwitches } from '../flags.cjs';
import type { HookPlan, Rerun, Runner } from '../plan.cjs';

const PORT_VARIABLE = /process\.env(?:\.|\[['"])(\w*PORT\w*)(?:['"]\])?(?:[\s,\d)]*(?:\?\?|\|\|)\s*['"]?(\d+))?/g;

/** Playwright takes file arguments as regular expressions. */
const asPattern = (file: string): string => file.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');

function configText(args: string[]): string {
  try {
    const usual = readdirSync('.').find((name) => name.startsWith('playwright.config.'));
    return readFileSync(optionIn(args, '--config', '-c') ?? usual ?? '', 'utf8');
  } catch {
    return '';
  }
}

/** A config that starts its own server, and reads the port from a variable, can be moved off a port that is taken. */
function moveOffBusyPorts(args: string[], { busyPorts, sparePorts }: HookPlan): boolean {
  const text = configText(args);
  if (!text.includes('webServer') || sparePorts.length === 0) return false;
  const reads = [...text.matchAll(PORT_VARIABLE)];
  const busy = reads.filter(([, name = '', fallback]) => busyPorts.includes(Number(process.env[name] || fallback)));
  const names = [...new Set(busy.map(([, name = '']) => name))];
  for (const [index, name] of names.entries())
    process.env[name] = String(sparePorts[(process.pid + index) % sparePorts.length]);
  return names.length > 0;
}

function forRerun(args: string[], { tests, flags, env }: Rerun): string[] {
  Object.assign(process.env, env);
  // Tests are meant to fail here, and the rest of the script must still run.
  process.on('exit', () => (process.exitCode = 0));
  const projects = [...new Set(tests.flatMap(({ project }) => project ?? []))].map((name) => `--project=${name}`);
  const replaced = [...flags, ...projects].map((flag) => flag.split('=')[0] ?? '');
  const own = withoutOptions(
    tests.length > 0 ? flagsOnly(args) : args,
    ...replaced,
    '--shard',
    '--repeat-each',
    '--max-failures',
  );
  const filters = tests.map(({ file, line }) => `${asPattern(file)}${line ? `:${line}` : '$'}`);
  const kept = withoutSwitches(own, '-x', '-u', '--update-snapshots', '--last-failed', '--only-changed');
  return [...filters, ...kept, ...projects, ...flags, '--pass-with-no-tests'];
}

function narrowed(args: string[], files: string[] | undefined): string[] {
  if (!files) return args;
  return [...files.map((file) => `${asPattern(file)}$`), ...flagsOnly(args), '--pass-with-no-tests'];
}

export const playwright: Runner = {
  name: 'Playwright',
  command: /^playwright test\b(?!.* --list\b)/,
  isUi: true,
  canShard: true,
  direct: { words: ['playwright', 'test'], config: 'playwright', dependency: '@playwright/test' },
  adapt([, ...args], plan, call) {
    const files = plan.files?.[this.name];
    if (files?.length === 0) return undefined;
    Object.assign(process.env, plan.recordingEnv);
    delete process.env.PWDEBUG;
    call.hasMovedPort = moveOffBusyPorts(args, plan);
    const own = withoutSwitches(args, '--ui', '--headed', '--debug');
    return ['test', ...(plan.rerun ? forRerun(own, plan.rerun) : [...narrowed(own, files), ...shardFlag(plan)])];
  },
};
