// Starts proofloop from a copy of its repository that nobody has built: a plugin install, or a GitHub action.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, openSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const ABANDONED_MS = 600_000;
const SET_UP = '--set-up';

/** @param {string} path */
const inPackage = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const [main, compiler, lock] = ['dist/src/main.js', 'node_modules/typescript/bin/tsc', 'dist.lock'].map(inPackage);

/** @type {(command: string, ...args: string[]) => void} */
function run(command, ...args) {
  const shell = command === 'npm' && process.platform === 'win32';
  const { status } = spawnSync(command, args, { cwd: inPackage(''), stdio: 'inherit', shell });
  if (status !== 0) throw new Error(`proofloop could not set itself up: ${[command, ...args].join(' ')} failed.`);
}

function build() {
  const isInstalled = existsSync(compiler) && !existsSync(inPackage('dist.installing'));
  if (!isInstalled) {
    mkdirSync(inPackage('dist.installing'), { recursive: true });
    run('npm', 'ci', '--ignore-scripts', '--include=dev', '--no-audit', '--no-fund');
    rmSync(inPackage('dist.installing'), { recursive: true });
  }
  // Built aside, so that a start that is cut short leaves no half of it behind.
  run(process.execPath, compiler, '--noCheck', '--outDir', 'dist.new', '--tsBuildInfoFile', 'dist.new/.tsbuildinfo');
  rmSync(inPackage('dist'), { recursive: true, force: true });
  renameSync(inPackage('dist.new'), inPackage('dist'));
  run(process.execPath, inPackage('scripts/write-listing.js'));
}

/** Another session may be building it at this moment. */
function takeLock() {
  try {
    writeFileSync(lock, String(process.pid), { flag: 'wx' });
    return true;
  } catch (error) {
    if (!existsSync(lock)) throw error;
    if (isAbandoned()) rmSync(lock, { force: true });
    return false;
  }
}

function isAbandoned() {
  try {
    process.kill(Number(readFileSync(lock, 'utf8')), 0);
    return Date.now() - statSync(lock).mtimeMs > ABANDONED_MS;
  } catch {
    return true;
  }
}

async function setUp() {
  while (!takeLock()) await sleep(200);
  try {
    if (!existsSync(main)) build();
  } finally {
    rmSync(lock, { force: true });
  }
}

/** A client that tires of waiting ends this process. The set-up goes on, so that its next try succeeds. */
async function setUpApart() {
  const log = openSync(inPackage('dist.log'), 'w');
  const child = spawn(process.execPath, [fileURLToPath(import.meta.url), SET_UP], {
    detached: true,
    windowsHide: true,
    stdio: ['ignore', log, log],
  });
  const [code] = await once(child, 'exit');
  if (code === 0) return;
  console.error(readFileSync(inPackage('dist.log'), 'utf8'));
  process.exit(1);
}

if (process.argv[2] === SET_UP) await setUp();
else {
  if (!existsSync(main)) await setUpApart();
  await import(new URL('../dist/src/main.js', import.meta.url).href);
}
