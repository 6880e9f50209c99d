import { readFileSync, writeFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { z } from 'zod';
import { RUN_FILES } from '../../schemas/run.js';
import { LIMITS } from '../support/limits.js';
import { unique } from '../support/lists.js';
import { escapeMarkdown } from '../support/markdown-text.js';
import { escapeRegExp } from '../support/words.js';
import type { Project } from './project.js';
import { isFile, namesIn, statOf } from './read.js';
import { loadJson, storedNames, storeJson } from './store.js';

const FILE = RUN_FILES.secrets;
const MASK = '[masked]';
const SHORTEST_SECRET = 4;
const SHORTEST_VARIABLE = 8;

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
  if (isPlain) return `(?<=["'\`])${text}(?=["'\`])`;
  // A long message is clipped, perhaps within the secret.
  return secret.length > SHORTEST_VARIABLE ? `${text}|${escapeRegExp(secret.slice(0, SHORTEST_VARIABLE))}\\S*…` : text;
}

export type Mask = (text: string) => string;

const SECRET_NAME =
  /(^|_)(TOKEN|SECRET|PASS(WORD|WD|PHRASE)?|CREDENTIALS?|AUTH|DSN|(API|ACCESS|PRIVATE|SERVICE|ROLE|SIGNING|ENCRYPTION)_?KEY)(_|$)|_KEY$|authToken$/i;
const NAMES_NO_SECRET = /_(FILE|PATH|DIR|URL|HOST|SOCK|NAME|TYPE|MODE|LENGTH|TTL|EXPIRY)$|^(PWD|npm_package_.*)$/i;
const PASSWORD_IN_ADDRESS = /(?<=\/\/[^\s/:@]{1,80}:)[^\s/@]{3,200}(?=@)/;
const TOKEN_SHAPES = [
  PASSWORD_IN_ADDRESS,
  /\b(?:gh[pousr]_|github_pat_|glpat-|npm_|xox[abeprs]-|[sr]k_(?:live|test)_|whsec_|sk-(?:ant-|proj-)?|AIza|SG\.)(?=[\w.-]{0,200}\d)[\w.-]{20,400}/,
  /\b(?:AKIA|ASIA)[A-Z\d]{16}\b/,
  /\beyJ[\w-]{8,2000}\.[\w-]{8,8000}\.[\w-]{0,2000}/,
  /(?<=\bBearer )(?=[\w.~+/-]{0,200}\d)[\w.~+/-]{16,4000}=*/,
  /-----BEGIN [A-Z ]*PRIVATE KEY-----[\w\s+/=]*(?:-----END [A-Z ]*PRIVATE KEY-----)?/,
];

/** The variables that the project's tests get: this process's, and those of its .env files. */
function variablesOf({ root }: Project): [string, string][] {
  const files = namesIn(root).filter(
    (name) => /^\.env(\.|$)/.test(name) && !/example|sample|template/.test(name) && isFile(join(root, name)),
  );
  const lines = files.flatMap((name) => [
    ...readFileSync(join(root, name), 'utf8').matchAll(/^\s*(?:export )?(\w+)\s*=\s*["']?([^\s"']*)/gm),
  ]);
  const fromFiles = lines.map(([, name = '', value = '']): [string, string] => [name, value]);
  return [...Object.entries(process.env).map(([name, value = '']): [string, string] => [name, value]), ...fromFiles];
}

const environmentSecrets = (project: Project): string[] =>
  variablesOf(project).flatMap(([name, value]) => {
    const isSecret = SECRET_NAME.test(name) && !NAMES_NO_SECRET.test(name) && value.length >= SHORTEST_VARIABLE;
    return isSecret && !isAbsolute(value) ? value : [];
  });

export function secretMask(project: Project): Mask {
  const known = [...recordedSecrets(project), ...environmentSecrets(project)];
  const longestFirst = unique(
    known.flatMap((secret) => [secret, encodeURIComponent(secret), escapeMarkdown(secret)]),
  ).sort((a, b) => b.length - a.length);
  const pattern = new RegExp(
    [...longestFirst.map(patternOf), ...TOKEN_SHAPES.map(({ source }) => source)].join('|'),
    'g',
  );
  return (text) => text.replace(pattern, MASK);
}

/** A copy of a JSON value with every string in it masked. */
export const masked = <T>(value: T, mask: Mask): T =>
  JSON.parse(JSON.stringify(value, (_, part: unknown) => (typeof part === 'string' ? mask(part) : part)));

/** A run's folder is often kept as a CI artifact, so its logs are masked too. */
export function maskLogs(folder: string, mask: Mask): void {
  for (const path of namesIn(folder).map((name) => join(folder, name))) {
    if (!path.endsWith('.log') || (statOf(path)?.size ?? 0) > LIMITS.reportBytes) continue;
    const text = readFileSync(path, 'latin1');
    const safe = mask(text);
    if (safe !== text) writeFileSync(path, safe, 'latin1');
  }
}
