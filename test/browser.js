import { chromium } from 'playwright-core';
import { afterAll, beforeAll } from 'vitest';
import { findChromium } from '../dist/src/project/chromium.js';
import { withCjkFonts } from './fonts.js';

/** One real Chromium for a test file. */
export function useBrowser() {
  let browser;
  beforeAll(async () => (browser = await chromium.launch({ executablePath: await findChromium() })));
  afterAll(() => browser.close());
  const open = async (options) =>
    (await browser.newContext({ viewport: { width: 1100, height: 700 }, ...options })).newPage();
  async function render(markup, { shot, ...options } = {}) {
    const page = await open(options);
    await page.setContent(withCjkFonts(markup));
    await page.evaluate(() => document.fonts.ready.then(() => undefined));
    return page.screenshot(shot).finally(() => page.context().close());
  }
  return { open, render };
}
