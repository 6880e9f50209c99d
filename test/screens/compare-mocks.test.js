import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { useBrowser } from '../browser.js';
import { copyExample, makeProject, scratch, useServer } from '../support.js';

const example = await copyExample(scratch);
const server = useServer({ env: example.env });
const { open } = useBrowser();
const url = `http://127.0.0.1:${example.env.PORT}`;
let app;
let mock;

async function shoot({ css = '', change = () => {}, pdf, ...options } = {}) {
  const page = await open(options);
  await page.goto(url);
  await page.addStyleTag({ content: `${css} html {}` });
  await page.evaluate(change);
  await page.emulateMedia({ media: 'screen' });
  return (pdf ? page.pdf({ width: '1100px', height: '700px', printBackground: true }) : page.screenshot()).finally(() =>
    page.context().close(),
  );
}

const compare = (files, args) =>
  server.call('compare-mocks', { project: makeProject(files), screenshots: 'shots', ...args });
const messagesOf = ({ findings }) => findings.map(({ message }) => message).join('\n');

beforeAll(async () => {
  await server.call('build-app', { project: example.project });
  app = spawn(process.execPath, ['server.js'], { cwd: example.project, env: example.env });
  await vi.waitFor(() => fetch(url), { timeout: 20_000 });
  mock = await shoot();
});
afterAll(() => app.kill());

test.each([
  ['at 2x', { deviceScaleFactor: 2 }],
  ['shifted 3 px', { css: 'body { translate: 3px 3px }' }],
  ['with its cards 4 px lower', { css: 'ul { margin-top: 28px }' }],
  ['in another font', { css: '* { font-family: FreeSans, "Noto Sans CJK SC", Helvetica, sans-serif !important }' }],
])('the same page %s passes', async (_, options) => {
  const result = await compare({ 'mocks/main.png': mock, 'shots/main.png': await shoot(options) });
  expect([result.screens, messagesOf(result)]).toEqual([[{ name: 'main', match: 'pass' }], '']);
});

test.each([
  ['a wider sidebar', { css: 'aside { width: 300px }' }, 'partial', /\(1\): sidebar is 20 px wider/],
  [
    'a wider sidebar at 2x',
    { css: 'aside { width: 300px }', deviceScaleFactor: 2 },
    'partial',
    /sidebar is 20 px wider/,
  ],
  ['a missing button', { css: '#clear { display: none }' }, 'fail', /'Clear' is missing from the toolbar/],
  [
    'one of three like buttons missing',
    { css: 'li:last-child button:last-child { visibility: hidden }' },
    'fail',
    /'Delete' is missing/,
  ],
  [
    'filler text',
    { change: () => (document.querySelector('li p').textContent = 'Lorem ipsum dolor sit amet') },
    'fail',
    /filler text 'Lorem ipsum/,
  ],
  ['a moved button', { css: '#theme { translate: 0 -40px }' }, 'partial', /'Switch theme' is 40 px up/],
  ['a larger heading', { css: 'h1 { font-size: 34px; line-height: 39px }' }, 'partial', /'Fieldnotes' is \d+% larger/],
  ['a recoloured button', { css: '#save { background: #8ab4f8 }' }, 'partial', /'Save' control is #8ab4f8/],
  ['the wrong theme', { colorScheme: 'dark' }, 'fail', /wrong theme/],
])('%s is named', async (_, options, match, message) => {
  const result = await compare({ 'mocks/main.png': mock, 'shots/main.png': await shoot(options) });
  expect(messagesOf(result)).toMatch(message);
  expect([result.verdict, result.screens[0].match]).toEqual(['fail', match]);
});

test('a white panel in dark mode is named', async () => {
  const result = await compare({
    'mocks/main-dark.png': await shoot({ colorScheme: 'dark' }),
    'shots/main-dark.png': await shoot({ colorScheme: 'dark', css: 'aside { background: #fff; color: #111 }' }),
  });
  expect(messagesOf(result)).toContain('sidebar is white (#ffffff) where the mock is dark');
  expect(result.screens[0].match).toBe('fail');
});

test('a missing icon is named', async () => {
  const css = 'main::after { content: "★"; display: block; margin: 60px 300px; font-size: 30px; color: #1f6b52 }';
  expect(messagesOf(await compare({ 'mocks/a.png': await shoot({ css }), 'shots/a.png': mock }))).toMatch(
    /icon at .* is missing/,
  );
});

test('JPEG and PDF mocks at other scales pass; what has no partner is skipped; one picture comes back', async () => {
  const files = {
    'mocks/A@2x.jpg': await sharp(await shoot({ deviceScaleFactor: 2 }))
      .jpeg()
      .toBuffer(),
    'mocks/b.pdf': await shoot({ pdf: true }),
    'mocks/c.png': mock,
    'mocks/e.pdf': '%PDF-cut',
  };
  const project = makeProject({
    ...files,
    'shots/a.png': mock,
    'shots/T00m01s_002-b.png': mock,
    'shots/d.png': mock,
    'shots/e.png': mock,
  });
  const { structuredContent: result, content } = await server.reply('compare-mocks', { project, screenshots: 'shots' });
  expect(Object.fromEntries(result.screens.map(({ name, match }) => [name, match])), messagesOf(result)).toEqual({
    a: 'pass',
    b: 'pass',
    c: 'skipped',
    d: 'skipped',
    e: 'skipped',
  });
  expect([result.verdict, content.map(({ type }) => type)]).toEqual(['unverified', ['text', 'image']]);
});

test('regions can be ignored, and exact mode sees a single pixel', async () => {
  const ignore = [{ x: 20, y: 60, width: 240, height: 40 }];
  const files = { 'mocks/a.png': mock, 'shots/a.png': await shoot({ css: '#count { visibility: hidden }' }) };
  expect((await compare(files)).verdict).toBe('fail');
  expect((await compare(files, { ignore })).verdict).toBe('pass');
  expect((await compare(files, { ignore, exact: true })).verdict).toBe('pass');
  const dotted = await sharp(mock)
    .composite([{ input: { create: { width: 1, height: 1, channels: 3, background: '#eee' } }, left: 700, top: 600 }])
    .toBuffer();
  expect(messagesOf(await compare({ 'mocks/a.png': mock, 'shots/a.png': dotted }, { exact: true }))).toContain(
    '1 pixel changed, within 1×1 px at 700,600',
  );
});

test("the example's own mocks match it", async () => {
  const shipped = (name) => readFileSync(join(example.project, 'mocks', name));
  const result = await compare({
    'mocks/a.png': shipped('main-window.png'),
    'shots/a.png': mock,
    'mocks/b.png': shipped('main-window-dark.png'),
    'shots/b.png': await shoot({ colorScheme: 'dark' }),
  });
  expect([result.verdict, messagesOf(result)]).toEqual(['pass', '']);
});
