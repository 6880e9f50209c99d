import { findProgram } from './command.js';
import { isFile } from './read.js';

const PROGRAMS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];
const PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
];

export const CHROMIUM_HELP =
  'No Chromium or Chrome was found. Install one (`npx playwright install chromium`, `apt-get install chromium` or `brew install --cask google-chrome`), or set CHROMIUM_PATH to its executable.';

export async function findChromium(): Promise<string | undefined> {
  const candidates = [process.env.CHROMIUM_PATH, ...PROGRAMS.map((name) => findProgram(name)), ...PLACES];
  const installed = candidates.find((path) => path && isFile(path));
  if (installed) return installed;
  const { chromium } = await import('playwright-core');
  return [chromium.executablePath()].find(isFile);
}
