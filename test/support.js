import { checkCallsIn } from './named-calls.js';
import { spawnSync } from 'node:child_process';
import { chmodSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import sharp from 'sharp';
import { afterAll, beforeAll, inject } from 'vitest';
import { checkoutPath, connect, SERVER } from '../examples/workbench.js';

export * from '../examples/workbench.js';

export const scratch = inject('scratch');

export function write(project, files) {
  for (const [name, content] of Object.entries(files)) {
    const path = join(project, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(
      path,
      typeof content === 'string' || content instanceof Uint8Array ? content : JSON.stringify(content),
    );
    if (String(content).startsWith('#!')) chmodSync(path, 0o755);
  }
  return project;
}

/** A project folder whose path has a space and an accent, as users' do. */
export const makeProject = (files = {}) => write(mkdtempSync(join(scratch, 'café app-')), files);

/** With this checkout's test runners installed. */
export function makeNodeProject(files) {
  const project = makeProject(files);
  symlinkSync(checkoutPath('node_modules'), join(project, 'node_modules'), 'junction');
  return project;
}

export const read = (project, name) => readFileSync(join(project, name), 'utf8');

let plainServer;

/** Every reply of every test passes through here: a call that a `next` or `fix` names must be accepted as written. */
function checkingCalls(connection) {
  const checked = (result) => {
    for (const advice of [result?.next, ...(result?.findings ?? []).map(({ fix }) => fix)]) checkCallsIn(advice ?? '');
    return result;
  };
  const reply = async (...args) => {
    const answer = await connection.reply(...args);
    checked(answer.structuredContent);
    return answer;
  };
  return { ...connection, reply, call: async (...args) => checked(await connection.call(...args)) };
}

/**
 * A server for a test file. Files that ask for nothing special share one, which ends with the worker.
 * `refusal` returns the text of a call that must be refused.
 */
export function useServer(options) {
  const server = {};
  const start = async () => checkingCalls(await connect(typeof options === 'function' ? await options() : options));
  beforeAll(async () => Object.assign(server, await (options ? start() : (plainServer ??= start()))));
  if (options) afterAll(() => server.close());
  server.refusal = async (name, args) => {
    const reply = await server.reply(name, args);
    if (!reply.isError) throw new Error(`Expected a refusal, and got: ${reply.content[0].text}`);
    return reply.content[0].text;
  };
  return server;
}

export const cli = (project, ...args) =>
  spawnSync(process.execPath, [SERVER, ...args], { cwd: project, encoding: 'utf8' });

export const rulesOf = ({ findings }, severity) =>
  findings.filter((finding) => !severity || finding.severity === severity).map(({ rule }) => rule);

export const statusesOf = ({ rows }) =>
  Object.fromEntries(rows.map(({ id, status, proof }) => [id, proof ? `${status} ${proof}` : status]));

export function isAlive(pid) {
  const state = spawnSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' }).stdout.trim();
  return state !== '' && !state.startsWith('Z');
}

/** Every file of a project outside .proofloop/, with its bytes. */
export function snapshotOf(project, folder = '') {
  return readdirSync(join(project, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isSymbolicLink() || path === '.proofloop') return [];
    return entry.isDirectory() ? snapshotOf(project, path) : [`${path} ${readFileSync(join(project, path), 'base64')}`];
  });
}

/** A screenshot of an app with these lines as its content. */
export function picture(...lines) {
  const text = lines.map(
    (line, index) =>
      `<text x="${lines.length > 1 ? 60 : 330}" y="${(lines.length > 1 ? 140 : 300) + index * 50}" font-size="22">${line}</text>`,
  );
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="800" height="600" font-family="sans-serif"><rect width="800" height="600" fill="#fff"/><text x="30" y="50" font-size="26">Notes</text>${text.join('')}</svg>`;
  return sharp(Buffer.from(svg)).png().toBuffer();
}
