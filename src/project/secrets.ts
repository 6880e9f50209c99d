import { z } from 'zod';
import { RUN_FILES } from '../../schemas/run.js';
import { unique } from '../support/lists.js';
import { escapeRegExp } from '../support/words.js';
import type { Project } from './project.js';
import { loadJson, storedNames, storeJson } from './store.js';

const FILE = RUN_FILES.secrets;
const MASK = '[masked]';
const SHORTEST_SECRET = 4;

/** Keeps the passwords, cookies and tokens that a run used in its ignored folder, so that they can be masked later. */
export function saveSecrets(project: Project, runId: string, secrets: string[]): void {
  const worthKeeping = unique(secrets).filter(({ length }) => length >= SHORTEST_SECRET);
  if (worthKeeping.length > 0) storeJson(project, `runs/${runId}/${FILE}`, worthKeeping);
}

const recordedSecrets = (project: Project): string[] =>
  storedNames(project, 'runs').flatMap((run) => loadJson(project, `runs/${run}/${FILE}`, z.array(z.string())) ?? []);

/** "secret" or "1234" may be an ordinary word or number elsewhere, so it is masked only between quotes. */
function patternOf(secret: string): string {
  const isPlain = /^(\p{Ll}{1,12}|\d{1,7})$/u.test(secret);
  const text = escapeRegExp(secret);
  return isPlain ? `(?<=["'\`])${text}(?=["'\`])` : text;
}

export type Mask = (text: string) => string;

export function secretMask(project: Project): Mask {
  const secrets = unique(recordedSecrets(project).flatMap((secret) => [secret, encodeURIComponent(secret)]));
  if (secrets.length === 0) return (text) => text;
  const longestFirst = secrets.sort((a, b) => b.length - a.length);
  const pattern = new RegExp(longestFirst.map(patternOf).join('|'), 'g');
  return (text) => text.replace(pattern, MASK);
}

/** A copy of a JSON value with every string in it masked. */
export const masked = <T>(value: T, mask: Mask): T =>
  JSON.parse(JSON.stringify(value, (_, part: unknown) => (typeof part === 'string' ? mask(part) : part)));
