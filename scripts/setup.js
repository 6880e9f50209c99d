// Brings a fresh clone to the point where the demo and the tests run. Uses Node alone: nothing is installed yet.
import { spawnSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const succeeds = (command, ...args) =>
  spawnSync(command, args, { stdio: ['ignore', 2, 2], shell: process.platform === 'win32' }).status === 0;

function stop(message) {
  console.error(message);
  process.exit(1);
}

const installed = 'node_modules/.package-lock.json';
if (!existsSync(installed) || statSync(installed).mtimeMs < statSync('package-lock.json').mtimeMs - 60_000) {
  if (!succeeds('npm', 'ci', '--ignore-scripts', '--include=dev')) stop('npm ci failed; see above.');
}
if (!succeeds('npm', 'run', '--silent', 'build')) stop('The build failed; see above.');

const { findChromium, CHROMIUM_HELP } = await import('../dist/src/project/chromium.js');
const canUseApt = process.getuid?.() === 0 && existsSync('/usr/bin/apt-get');
// The example's mocks and the tests' pages are laid out for Arial's measurements, which Liberation Sans shares.
const hasFont = /Liberation ?Sans|Arial/.test(spawnSync('fc-list', { encoding: 'utf8' }).stdout ?? '');
const missing = [...((await findChromium()) ? [] : ['chromium']), ...(hasFont ? [] : ['fonts-liberation'])];
if (missing.length > 0 && canUseApt && succeeds('apt-get', 'update', '-qq')) {
  succeeds('apt-get', 'install', '-y', '-qq', ...missing);
}
if (!(await findChromium())) succeeds('npx', 'playwright', 'install', 'chromium');
if (!(await findChromium())) stop(CHROMIUM_HELP);
