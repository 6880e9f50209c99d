import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import sharp from 'sharp';
import { connect } from '../examples/workbench.js';
import { medians, newFolder, report, reportRatio, seconds } from './measure.js';
import { peakMegabytes } from './memory.js';

const upTo = (count) => Array.from({ length: count }, (_, index) => index + 1);
const TEN = upTo(10);

/** Each journey has ten criteria, each with a step and a screenshot. There are ten pictures, so that filling the cache is quick. */
function projectWith(journeys, pictures) {
  const project = newFolder();
  const write = (name, content) => {
    mkdirSync(dirname(join(project, name)), { recursive: true });
    appendFileSync(join(project, name), content);
  };
  for (const number of upTo(journeys)) {
    const folder = `journeys/${String(number).padStart(3, '0')}-list`;
    const step = (row) => `await test.step('P0-${number}#${row}', async () => {
      await page.getByRole('link').nth(${row}).click();
      await expect(page.getByRole('heading')).toHaveText('Note ${row}');
      await page.screenshot({ path: 'screenshots/note-${row}.png' });
    });\n`;
    write(
      'spec.md',
      `### P0-${number}: List\n\n${TEN.map((row) => `${row}. Note ${row} of list ${number} opens\n`).join('')}\n`,
    );
    write(`${folder}/journey.md`, `## Spec Coverage\n\n- P0-${number}: List — criteria 1-10\n`);
    write(
      `${folder}/list.spec.js`,
      `import { test, expect } from '@playwright/test';\ntest('list', async ({ page }) => {\n${TEN.map(step).join('')}});\n`,
    );
    for (const row of TEN) write(`${folder}/screenshots/T00m0${row - 1}s_note-${row}.png`, pictures[row - 1]);
  }
  return project;
}

async function coverageTable() {
  const svg = (row) =>
    `<svg xmlns="http://www.w3.org/2000/svg" width="800" height="600" font-size="24"><rect width="800" height="600" fill="#fff"/>${TEN.map((line) => `<text x="${40 * row}" y="${50 * line}">Line ${line} of note ${row}</text>`).join('')}</svg>`;
  const pictures = await Promise.all(
    TEN.map((row) =>
      sharp(Buffer.from(svg(row)))
        .png()
        .toBuffer(),
    ),
  );
  const projects = [100, 10].map((journeys) => projectWith(journeys, pictures));
  const { reply, close } = await connect();
  const table = (project) => reply('coverage-table', { project });
  await table(projects[1]);
  const { structuredContent, content } = await table(projects[0]);
  const [large, small] = await medians(5, ...projects.map((project) => () => seconds(() => table(project))));
  await close();
  reportRatio(`coverage-table, ${JSON.stringify(structuredContent.totals)} against a tenth`, large, small, 12);
  const size = Math.max(JSON.stringify(structuredContent).length, content[0].text.length);
  report('its reply', `${size} characters`, 'at most 16000', size <= 16_000);
}

async function buildLog() {
  const project = newFolder();
  const path = join(project, 'build.log');
  writeFileSync(path, '');
  for (let chunk = 0, bytes = 0; bytes < 200 << 20; chunk++) {
    const lines = upTo(2000)
      .map(
        (line) =>
          `CompileSwift normal arm64 /app/Sources/View${chunk}.swift ${'-I /app/include '.repeat(10)}\n/app/Sources/View${chunk}.swift:${line}:1: warning: unused value\n`,
      )
      .join('');
    appendFileSync(path, lines);
    bytes += lines.length;
  }
  appendFileSync(path, '/app/Sources/Last.swift:1:1: error: no such module\n** BUILD FAILED **\n');
  const { client, call, close } = await connect();
  let result;
  const peak = await peakMegabytes(
    client.transport.pid,
    async () => (result = await call('build-app', { project, log: 'build.log' })),
  );
  await close();
  report(
    'a 200 MB build log',
    `${peak} MB of memory, ${result.errors} error found`,
    'under 300 MB',
    peak < 300 && result.errors === 1,
  );
}

export default async function scale() {
  await coverageTable();
  await buildLog();
}
