import { refuse } from '../support/refusal.js';
import { argumentsOf } from './arguments.js';
import type { Tool } from './tool.js';

export const flagOf = (name: string): string => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** Reads `--dry-run`, `--journey 2`, `--journey=2` and `--paths a b`. Bare words are the tool's `paths`. */
export function readFlags(tool: Tool, words: string[]): Record<string, unknown> {
  const known = argumentsOf(tool);
  const args: Record<string, unknown> = {};
  const groups: [string, ...string[]][] = [];
  for (const word of words) {
    const [, flag, attached] = /^--([\w-]+)(?:=(.*))?$/s.exec(word) ?? [];
    if (flag) groups.push(attached === undefined ? [flag] : [flag, attached]);
    else if (groups.length > 0) groups.at(-1)?.push(word);
    else if (known.has('paths')) groups.push(['paths', word]);
    else refuse(`Expected a flag before "${word}". See proofloop ${tool.name} --help.`);
  }
  for (const [flag, ...values] of groups) {
    const name = flag.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
    const { type } =
      known.get(name) ??
      refuse(`${tool.name} has no flag --${flag}. Valid flags: ${[...known.keys()].map(flagOf).join(', ')}, --json.`);
    if (values.length === 0 && type !== 'boolean') refuse(`--${flag} needs a value.`);
    if (values.length > 1 && type !== 'array')
      refuse(`--${flag} takes one value, and got ${values.length}. Quote a value that has spaces.`);
    if (type === 'array' && (values.length > 1 || name in args)) args[name] = [args[name] ?? [], values].flat();
    else args[name] = values[0] ?? true;
  }
  return args;
}
