import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { createServer } from 'node:http';
import { expect, test } from 'vitest';
import { freePort, makeProject, rulesOf, statusesOf, useServer, write } from '../support.js';

const server = useServer();

const PAGE = `<!doctype html><html lang=en><title>Shop</title><style>:root{color-scheme:light dark}</style><main><h1>Basket</h1>
<input aria-label=Item><button onclick="add()">Add</button><button disabled>Export</button><button onclick="confirm('Sure?') && localStorage.clear(); show()">Empty</button>
<details><summary>File</summary><button onclick="setTimeout(() => document.querySelector('h1').after('Printed'), 700)">Print</button></details><ul></ul>
<div id=feed tabindex=0 style="height:90px;overflow:auto" onscroll="this.insertAdjacentHTML('beforeend', '<p style=height:90px>Row ' + this.children.length + '</p>')"><p style=height:200px>Row 0</p></div>
<div id=vendor><img src=/missing.png></div></main><script>
const show = () => (document.querySelector('ul').innerHTML = (localStorage.items ?? ''));
const add = () => { localStorage.items = (localStorage.items ?? '') + '<li>' + document.querySelector('input').value; show(); };
show(); console.error('price feed is down');</script>`;

const SERVE =
  "require('http').createServer((q, r) => r.writeHead(q.url === '/' ? 200 : 404, { 'content-type': 'text/html' }).end(require('fs').readFileSync('index.html'))).listen(process.argv[2], '127.0.0.1', () => console.log('http://127.0.0.1:' + process.argv[2]))";

async function site(capture = {}, files = {}) {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const config = { capture: { server: `node serve.cjs ${port}`, url, stepSeconds: 5, ...capture } };
  const project = makeProject({
    'index.html': PAGE,
    'serve.cjs': SERVE,
    'spec.md': '### P0-1: Basket\n1. Items are kept\n2. Export is enabled',
    'proofloop.config.json': config,
    ...files,
  });
  return { project, port, url, capture: (args) => server.call('capture-screens', { project, ...args }) };
}

const ADD = [{ type: 'Bread "; $(x)', into: 'Item' }, { click: 'Add' }];

test('steps reach each screen, checks hold, and both appearances are named to match mocks', async () => {
  const { capture, url } = await site();
  const screens = [
    {
      name: 'basket',
      steps: [...ADD, { key: 'Enter' }],
      checks: [
        { target: 'li', count: 2, text: 'Bread "; $(x)' },
        { target: 'Export', enabled: false },
        { target: 'li', count: 2, afterRestart: true },
      ],
    },
    {
      name: 'dialogs',
      steps: [
        ...ADD,
        { click: 'Empty' },
        { dialog: 'dismiss' },
        { restart: true },
        { click: 'li' },
        { click: 'Empty' },
        { dialog: 'accept' },
      ],
      checks: [{ target: 'li', exists: false }],
    },
    {
      name: 'more',
      steps: [{ scrollTo: 'Row 4' }, { menu: ['File', 'Print'] }],
      checks: [{ target: 'main', text: 'Printed', within: 10 }],
    },
  ];
  const result = await capture({ screens, appearance: 'both' });
  expect(result).toMatchObject({ verdict: 'pass', checks: { passed: 10, failed: 0, skipped: 0 } });
  expect(result.screens.map(({ file }) => file)).toContain('.proofloop/captures/basket-dark.png');
  expect(rulesOf(result)).toEqual(expect.arrayContaining(['console-error', 'request-failed', 'axe/image-alt']));
  await expect(fetch(url)).rejects.toThrow();
});

test('checks are evidence for their criteria, for or against, until the code changes', async () => {
  const { project, capture } = await site({ axe: { exclude: ['#vendor'], rules: ['image-alt', 'wcag2aa'] } });
  const checks = [
    { target: 'li', afterRestart: true, criteria: ['P0-1#1'] },
    { target: 'Export', enabled: true, criteria: ['P0-1#2'] },
  ];
  const result = await capture({ screens: [{ name: 'basket', steps: ADD, checks }] });
  expect(result.summary).toContain('Expected "Export" enabled: true, but it is disabled');
  expect(rulesOf(result)).not.toContain('axe/image-alt');
  expect(statusesOf(await server.call('coverage-table', { project }))).toEqual({
    'P0-1#1': 'COVERED run',
    'P0-1#2': 'FAILING',
  });
  write(project, { 'index.html': '' });
  expect(statusesOf(await server.call('coverage-table', { project }))['P0-1#1']).toBe('STALE');
});

test('a scroll has a bound, a time is a limit, and one bad screen does not stop the next', async () => {
  const { capture } = await site();
  const result = await capture({
    screens: [
      { name: 'a', steps: [{ scrollTo: 'Row 99', maxScrolls: 2 }] },
      { name: 'b', steps: [{ click: 'File' }], checks: [{ target: 'Printed', within: 0.2 }] },
    ],
  });
  expect(rulesOf(result, 'error')).toEqual(['step-failed', 'check-failed']);
  expect(result.screens.map(({ file }) => Boolean(file))).toEqual([false, true]);
});

test('with no config, the start script is run and its printed address is used', async () => {
  const project = makeProject({
    'index.html': PAGE.replace('<img src=/missing.png>', '').replace('</style>', 'body{font-family:Arial}</style>'),
    'serve.cjs': SERVE,
    'package.json': { scripts: { start: `node serve.cjs ${await freePort()}` } },
  });
  expect((await server.call('capture-screens', { project })).screens).toEqual([
    { name: 'main-window', file: '.proofloop/captures/main-window.png', state: 'healthy' },
  ]);
});

test.each([
  [{ 'serve.cjs': "throw new Error('no database')" }, 'no database'],
  [{ 'index.html': '<script>boot()</script>' }, 'boot is not defined'],
])('a crash on launch stops the run with its log', async (files, cause) => {
  const result = await (await site({}, files)).capture();
  expect(result).toMatchObject({
    verdict: 'fail',
    screens: [],
    findings: [{ rule: 'launch-failed', message: expect.stringContaining(cause) }],
  });
});

test('bad requests are refused before anything is reached', async () => {
  const { project, port } = await site();
  const refusal = (args) => server.refusal('capture-screens', { project, ...args });
  expect(await refusal({ url: 'http://shop.invalid/' })).toContain('capture.allowHosts');
  expect(await refusal({ url: 'file:///spec.md' })).toContain('not an http');
  expect(await refusal({ screens: [{ name: '../x' }] })).toContain('file name');
  expect(await refusal({ screens: [{ name: 'a', steps: [{}] }] })).toContain('A step does one of');
  expect(await refusal({ screens: [{ name: 'a', criteria: ['P9-1#1'] }] })).toContain('no criterion');
  expect(await refusal({ output: '../elsewhere' })).toContain('outside the project');
  const squatter = createServer().listen(port, '127.0.0.1');
  expect(await refusal({})).toContain('already listens');
  squatter.close();
});

test('a failed step names the nearest targets and gives its picture', async () => {
  const { project, capture } = await site({ stepSeconds: 1 });
  const { findings, sheetFile } = await capture({ screens: [{ name: 'a', steps: [{ click: 'export all' }] }] });
  expect(findings[0].message).toContain('The nearest on screen: "Export", ');
  expect([findings[0].file, sheetFile].map((file) => existsSync(join(project, file)))).toEqual([true, true]);
  expect(existsSync(join(project, '.proofloop/captures/a.png'))).toBe(false);
});

test('the fix for a stale screen that only a call declared can be called as it is', async () => {
  const { project, capture } = await site();
  const checks = [{ target: 'li', count: 1, afterRestart: true, criteria: ['P0-1#1'] }];
  await capture({ screens: [{ name: 'items kept', steps: ADD, checks }] });
  write(project, { 'index.html': `${PAGE}\n` });
  const table = await server.call('coverage-table', { project });
  expect(statusesOf(table)['P0-1#1']).toBe('STALE');
  const { fix } = table.findings.find(({ rule }) => rule === 'stale');
  expect((await capture(JSON.parse(fix.replace('capture-screens ', '')))).checks.passed).toBe(1);
  expect(statusesOf(await server.call('coverage-table', { project }))['P0-1#1']).toBe('COVERED run');
});
