import { join } from 'node:path';
import { z } from 'zod';
import { ancestorsOf } from '../project/command.js';
import { parseLenientJson } from '../project/config.js';
import { isFile, namesIn, readText } from '../project/read.js';

const names = z.record(z.string(), z.string()).catch({});
const manifestSchema = z
  .object({
    scripts: names,
    dependencies: names,
    devDependencies: names,
    workspaces: z.unknown().optional(),
    packageManager: z.string().catch(''),
  })
  .catch({ scripts: {}, dependencies: {}, devDependencies: {}, packageManager: '' });

export interface NodePackage {
  scripts: Record<string, string>;
  manager: string;
  isWorkspace: boolean;
  dependsOn: (name: string) => boolean;
  hasConfig: (tool: string) => boolean;
}

const LOCK_FILES: [string, string][] = [
  ['pnpm-lock.yaml', 'pnpm'],
  ['yarn.lock', 'yarn'],
  ['bun.lock', 'bun'],
  ['bun.lockb', 'bun'],
  ['package-lock.json', 'npm'],
];

export function readNodePackage(folder: string): NodePackage {
  const manifest = manifestSchema.parse(parseLenientJson(readText(join(folder, 'package.json')), 'package.json'));
  const locked = ancestorsOf(folder).flatMap((place) =>
    LOCK_FILES.filter(([file]) => isFile(join(place, file))),
  )[0]?.[1];
  return {
    scripts: manifest.scripts,
    manager: /^(npm|pnpm|yarn|bun)@/.exec(manifest.packageManager)?.[1] ?? locked ?? 'npm',
    isWorkspace: manifest.workspaces !== undefined || isFile(join(folder, 'pnpm-workspace.yaml')),
    dependsOn: (name) => name in manifest.dependencies || name in manifest.devDependencies,
    hasConfig: (tool) => namesIn(folder).some((name) => name.startsWith(`${tool}.config.`)),
  };
}

export interface Invocation {
  /** A wrapper that stands in for the runner's own command. */
  program?: string[];
  args: string[];
  env: Record<string, string>;
}

const UNWANTED_FLAG =
  /^-R$|^--(watch(All)?|ui|headed|debug|open|coverage|json|reporters?|outputFile\S*|test-reporter(-destination)?|passWithNoTests|pass-with-no-tests)(=.*)?$/;
const TAKES_VALUE = /^-R$|^--(reporters?|outputFile\S*|test-reporter(-destination)?)$/;

/** How the project's own scripts call a runner, so that its config path, loader and environment carry over. */
export function invocationOf({ scripts }: NodePackage, calls: RegExp): Invocation | undefined {
  const rank = (name: string): number => (name === 'test' ? 0 : /^(test:)?(unit|e2e|ui|run)$/.test(name) ? 1 : 2);
  const ordered = Object.keys(scripts)
    .filter((name) => /test|e2e/.test(name) && !/watch|debug|update|smoke|install|report/.test(name))
    .sort((a, b) => rank(a) - rank(b));
  for (const part of ordered.flatMap((name) => scripts[name]?.split(/&&|\|\|?|;/) ?? [])) {
    const words = (part.match(/(?:[^\s"']+|"[^"]*"|'[^']*')+/g) ?? []).map((word) =>
      word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'),
    );
    const start = words.findIndex((_, index) => calls.test(words.slice(index).join(' ')));
    if (start < 0) continue;
    const env = Object.fromEntries(
      words
        .slice(0, start)
        .map((word) => word.split(/=(.*)/s, 2))
        .filter((pair) => pair.length === 2),
    );
    const args = words
      .slice(start + 1)
      .filter((word, index, all) => !UNWANTED_FLAG.test(word) && !TAKES_VALUE.test(all[index - 1] ?? ''));
    return { args, env };
  }
  return undefined;
}
