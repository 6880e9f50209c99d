// Renders labelled screens for fit.js: node scripts/screens/generate.js <folder> [count]
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { chromium } from 'playwright-core';
import { findChromium } from '../../dist/src/project/chromium.js';
import { readPage } from '../../dist/src/recording/worker/page-text.cjs';
import { ICONS, KITS } from './kits.js';
import { pageOf } from './pages.js';

const STATES = 'healthy error healthy empty healthy loading healthy error healthy empty loading blank broken'.split(
  ' ',
);
const VIEWPORTS = [
  [1280, 720],
  [1280, 720],
  [1440, 900],
  [1024, 768],
  [390, 800],
];

function diceFrom(seed) {
  let state = Math.imul(seed + 1, 2654435761);
  const roll = () => (state = (Math.imul(state ^ (state >>> 15), 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const between = (least, most) => least + Math.floor(roll() * (most - least + 1));
  return {
    between,
    chance: (odds) => roll() < odds,
    pick: (choices) => choices[between(0, choices.length - 1)],
    some: (least, most, make) => Array.from({ length: between(least, most) }, make),
  };
}

const folder = resolve(process.argv[2]);
const count = Number(process.argv[3] ?? 1500);
mkdirSync(folder, { recursive: true });
const packages = [...KITS, ICONS].map((library) => library.package);
execFileSync('npm', ['install', '--silent', '--ignore-scripts', '--prefix', folder, ...packages], { stdio: 'inherit' });
const libraries = join(folder, 'node_modules');

const browser = await chromium.launch({ executablePath: await findChromium() });
const page = await browser.newPage();
const rows = ['file\tlabel'];
for (let seed = 0; seed < count; seed++) {
  const dice = diceFrom(seed);
  const state = STATES[seed % STATES.length];
  const kit = dice.pick(KITS);
  const [width, height] = dice.pick(VIEWPORTS);
  const css = readFileSync(join(libraries, kit.css), 'utf8');
  const look = { kit, css, libraries, isDark: Boolean(kit.theme) && dice.chance(0.3), isPhone: width < height };
  await page.setViewportSize({ width, height });
  await page.setContent(pageOf(dice, state, look));
  await page.screenshot({ path: join(folder, `${seed}.png`) });
  const own = await page.evaluate(readPage, { fullPage: false, inDevicePixels: false });
  writeFileSync(join(folder, `${seed}.png.page`), JSON.stringify(own));
  rows.push(`${seed}.png\t${state}`);
}
writeFileSync(join(folder, 'expected.tsv'), `${rows.join('\n')}\n`);
await browser.close();
