import { execFile, execFileSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { chromium } from 'playwright-core';
import sharp from 'sharp';
import { findChromium } from '../dist/src/project/chromium.js';
import { mapLimit } from '../dist/src/support/lists.js';
import { connect } from '../examples/workbench.js';
import { shell, table } from '../test/screens/gallery.js';
import { expectedIn } from './corpus-files.js';
import { median, medians, newFolder, report, reportRatio, seconds } from './measure.js';
import { peakMegabytes } from './memory.js';
import { wholeResult } from './whole-result.js';

const run = promisify(execFile);

/** Two single-threaded processes are Tesseract's fastest use of two cores. */
export const tesseract = (files) =>
  seconds(() =>
    mapLimit(files, 2, (file) => run('tesseract', [file, '-'], { env: { ...process.env, OMP_THREAD_LIMIT: '1' } })),
  );

/** A new server and an empty cache; then the same call again. */
async function audit(paths) {
  const [{ call, close }, project] = [await connect(), newFolder()];
  let result;
  const once = () => seconds(async () => (result = await call('audit-screenshots', { project, paths })));
  const [cold, repeat] = [await once(), await once()];
  await close();
  return { cold, repeat, result: wholeResult(project, result) };
}

/** One screen in use: a search box fills, a row changes, a count grows. */
async function journey() {
  const [folder, browser] = [newFolder(), await chromium.launch({ executablePath: await findChromium() })];
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  for (let step = 0; step < 30; step++) {
    await page.setContent(
      shell(
        `<input value="order ${step * 37}"><p>${step + 6} orders this week</p>${table((row) => `$${row * 17 + (row === step % 6 ? step : 0)}.00`)}<p>Saved at 10:${step + 10}</p>`,
      ),
    );
    await page.screenshot({ path: join(folder, `${step}.png`) });
  }
  await browser.close();
  return folder;
}

async function onCorpus(rows) {
  const files = rows.map(({ path }) => path);
  const audits = [];
  const [theirs, ours] = await medians(
    3,
    () => tesseract(files),
    async () => audits[audits.push(await audit(files)) - 1].cold,
  );
  const states = new Map(audits[0].result.screenshots.map(({ file, state }) => [file.split('/').at(-1), state]));
  const misses = rows.filter(({ file, label }) => states.get(file) !== label);
  for (const { file, label } of misses) console.log(`  ${file}: expected ${label}, got ${states.get(file)}`);
  const [faulty, missed] = [rows, misses].map((list) => list.filter(({ label }) => label !== 'healthy').length);
  report(
    'faulty pictures given their right state',
    `${faulty - missed} of ${faulty}`,
    'at least 90%',
    missed <= faulty * 0.1,
  );
  report(
    'healthy pictures flagged',
    `${misses.length - missed} of ${rows.length - faulty}`,
    'at most 1',
    misses.length - missed <= 1,
  );
  reportRatio('cold audit of the corpus, against Tesseract', ours, theirs, 0.8);
  reportRatio('repeat, against cold', median(audits.map(({ repeat }) => repeat)), ours, 0.03);
}

/** Each picture is made distinct, so that the cache spares none. */
async function memoryAt500(files) {
  const project = newFolder();
  await mapLimit([...Array(500).keys()], 2, async (index) => {
    const picture = sharp(files[index % files.length]);
    const { width } = await picture.metadata();
    writeFileSync(
      join(project, `${index}.png`),
      await picture
        .resize(width - Math.floor(index / files.length))
        .png({ compressionLevel: 1 })
        .toBuffer(),
    );
  });
  const { client, call, close } = await connect();
  const peak = await peakMegabytes(client.transport.pid, () => call('audit-screenshots', { project, paths: ['.'] }));
  await close();
  report('peak memory of server and workers at 500 screenshots', `${peak} MB`, 'under 1000 MB', peak < 1000);
}

export default async function screenshots({ corpus }) {
  console.log(execFileSync('tesseract', ['--version'], { encoding: 'utf8' }).split('\n')[0]);
  const rows = corpus ? expectedIn(corpus, 'screenshots') : [];
  if (corpus) await onCorpus(rows);
  else console.log('No --corpus was given, so accuracy and the cold audit are not measured.');
  const folder = await journey();
  const steps = readdirSync(folder).map((name) => join(folder, name));
  const [theirs, ours] = await medians(
    3,
    () => tesseract(steps),
    async () => (await audit([folder])).cold,
  );
  reportRatio('30 consecutive screenshots, against Tesseract', ours, theirs, 0.4);
  await memoryAt500(corpus ? rows.map(({ path }) => path) : steps);
}
