import type { Runner } from './plan.cjs';
import { ava } from './runners/ava.cjs';
import { cypress } from './runners/cypress.cjs';
import { jest } from './runners/jest.cjs';
import { mocha } from './runners/mocha.cjs';
import { nodeTest } from './runners/node-test.cjs';
import { playwright } from './runners/playwright.cjs';
import { vitest } from './runners/vitest.cjs';

export const RUNNERS: Runner[] = [vitest, jest, nodeTest, mocha, ava, playwright, cypress];

/** The name by which a script calls the program at a path: "jest" for node_modules/jest/bin/jest.js. */
export function programAt(path: string): string {
  const parts = path.split(/[\\/]/);
  const packageAt = parts.lastIndexOf('node_modules') + 1;
  if (packageAt === 0) return path;
  const name = parts[parts.length - 1]?.replace(/\.[cm]?js$/, '') ?? '';
  return /^(cli|index|cli-default)$/.test(name) ? (parts[packageAt]?.replace('@', '') ?? '') : name;
}

export const runnerOf = ([program = '', ...args]: string[]): Runner | undefined =>
  RUNNERS.find(({ command }) => command.test([programAt(program), ...args].join(' ')));
