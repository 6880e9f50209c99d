import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from '@playwright/test';

const SLOW_SECONDS = 5;
const PROGRESS_MS = 3000;
const clocks = new WeakMap();

function logTiming(journeyFolder, entry) {
  const path = join(journeyFolder, 'screenshot-timing.jsonl');
  const lines = readFileSync(path, { encoding: 'utf8', flag: 'a+' }).split('\n');
  const others = lines.filter((line) => line && !line.includes(`"name":${JSON.stringify(entry.name)}`));
  writeFileSync(path, `${[...others, JSON.stringify(entry)].join('\n')}\n`);
}

/**
 * Saves the page as screenshots/T00m05s_<name>.png beside the test, and logs the time since the last picture.
 * Give `slowBecause` when a step is slow for a good reason.
 */
export async function snap(page, name, { slowBecause = '' } = {}) {
  const info = test.info();
  const now = Date.now();
  const clock = clocks.get(info) ?? { start: now, last: now, index: 0 };
  clocks.set(info, { ...clock, last: now, index: clock.index + 1 });

  // A test kept outside its journey's folder gives the way there in a "journey" annotation.
  const way = info.annotations.find(({ type }) => type === 'journey')?.description ?? '.';
  const folder = join(dirname(info.file), way, 'screenshots');
  mkdirSync(folder, { recursive: true });
  for (const old of readdirSync(folder)) {
    if (old.replace(/^T\d+m\d+s_/, '') === `${name}.png`) rmSync(join(folder, old));
  }
  const seconds = Math.floor((now - clock.start) / 1000);
  const [minutes, rest] = [Math.floor(seconds / 60), seconds % 60].map((part) => String(part).padStart(2, '0'));
  await page.screenshot({ path: join(folder, `T${minutes}m${rest}s_${name}.png`), animations: 'disabled' });

  const gap = Math.round((now - clock.last) / 100) / 10;
  const status = gap <= SLOW_SECONDS ? 'ok' : slowBecause ? `SLOW-OK: ${slowBecause}` : 'SLOW';
  logTiming(dirname(folder), { index: clock.index + 1, name, gap_seconds: gap, status });
}

/** Waits for a slow element, taking a picture every three seconds, and fails if it never comes. */
export async function waitWithProgress(page, locator, name, seconds) {
  const deadline = Date.now() + seconds * 1000;
  for (let count = 1; Date.now() < deadline; count++) {
    try {
      await locator.waitFor({ timeout: PROGRESS_MS });
      return;
    } catch {
      await snap(page, `${name}-progress-${count}`);
    }
  }
  throw new Error(`${name}: ${locator} did not appear within ${seconds} s`);
}
