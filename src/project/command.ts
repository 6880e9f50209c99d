import { delimiter, dirname, join, resolve } from 'node:path';
import type { Command } from '../../schemas/config.js';
import { refuse } from '../support/refusal.js';
import { isFile } from './read.js';

/** Splits a command line into words, honouring quotes. Shell operators are refused, as no shell will run it. */
export function wordsOf(command: Command): string[] {
  if (Array.isArray(command)) return command;
  const words = command.match(/(?:[^\s"']+|"[^"]*"|'[^']*')+/g) ?? [];
  const operator = words.find((word) => /^(&&?|\|\|?|;|\d?>>?|<|2>&1)$/.test(word) || /^[^"']+;$/.test(word));
  if (operator)
    refuse(
      `The command "${command}" uses "${operator}", but commands run without a shell. Put it in a script, or configure ["sh", "-c", "…"].`,
    );
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

/** A folder and all above it, nearest first. */
export const ancestorsOf = (folder: string): string[] =>
  dirname(folder) === folder ? [folder] : [folder, ...ancestorsOf(dirname(folder))];

export function findProgram(name: string, cwd = process.cwd()): string | undefined {
  if (/[\\/]/.test(name)) return [resolve(cwd, name)].find(isFile);
  const folders = [
    ...ancestorsOf(cwd).map((folder) => join(folder, 'node_modules', '.bin')),
    ...(process.env.PATH ?? '').split(delimiter),
  ];
  const endings = process.platform === 'win32' ? ['.exe', '.cmd', '.bat'] : [''];
  return folders.flatMap((folder) => endings.map((ending) => join(folder, name + ending))).find(isFile);
}
