import { beforeAll, expect, test } from 'vitest';
import { useBrowser } from '../browser.js';
import { makeProject, useServer } from '../support.js';

const server = useServer();
const { render } = useBrowser();

const ART =
  'radial-gradient(circle at 30% 40%,#fff 18%,#111 19% 26%,transparent 27%),conic-gradient(#f80,#08f,#2c4,#f80)';
const card = ({ css = '', price = '$149', art = ART, extra = '' } = {}) => `<style>
body{margin:0;height:100vh;display:grid;place-content:center;background:#f2eae2;font:16px/1.5 "Liberation Sans",Arial}
main{width:340px;padding:28px;border-radius:12px;background:#fff}#art{height:150px;background:${art}}
button{display:block;width:100%;margin-top:14px;padding:12px;border:0;background:#286;color:#fff;font:inherit}${css}</style>
<main><div id=art></div><h2>Harbour lantern</h2><p>A storm lantern of brass and glass, made by hand in a small workshop beside the northern quay.</p>
<h3>Only ${price} today</h3><button id=buy>Add to basket</button><button id=wish>Keep for later</button></main>${extra}`;
const WIDE = { viewport: { width: 1500, height: 760 } };

let mock;
beforeAll(async () => (mock = await render(card(), { shot: { type: 'jpeg', quality: 85 } })));

async function compare(markup, design = mock, window = WIDE) {
  const project = makeProject({ 'mocks/a.jpg': design, 'shots/a.png': await render(markup, window) });
  const { screens, findings } = await server.call('compare-mocks', { project, screenshots: 'shots' });
  return [screens[0].match, ...findings.map(({ message }) => message)];
}

test.each([
  ['in a wider window', {}, ['pass']],
  ['with its text wrapped elsewhere', { css: 'p{width:270px}' }, ['pass']],
  ['with another price', { price: '$189' }, ['partial', /'Only \$149 today' is changed to 'Only \$189 today'/]],
  [
    'with another picture',
    { art: 'repeating-linear-gradient(45deg,#111 0 9px,#509 9px 18px)' },
    ['partial', /picture .* looks different/],
  ],
  [
    'with a footer',
    { extra: '<p style="position:fixed;bottom:0;left:30px">Made in the north</p>' },
    ['partial', /'Made in the north' is not in the mock/],
  ],
  ['without a button', { css: '#wish{visibility:hidden}' }, ['fail', /'Keep for later' is missing/]],
  ['without its picture', { css: '#art{visibility:hidden}' }, ['fail', /picture .* is missing/]],
  ['in the dark', { css: 'body{background:#111}main{background:#222;color:#eee}' }, ['fail', /wrong theme/]],
])('the card %s gives one finding at most', async (_, changes, expected) => {
  expect(await compare(card(changes))).toEqual(expected.map((part) => expect.stringMatching(part)));
});

test('a button that is gone is missing, though what was below it has moved into its place', async () => {
  const [match, first] = await compare(card({ css: '#buy{display:none}' }));
  expect([match, first]).toEqual(['fail', expect.stringMatching(/basket' is missing/)]);
});

test('a mock that is cropped to a light card on a dark page is not another theme', async () => {
  const onDark = card({ css: 'body{background:#146}' });
  const cropped = await render(onDark, { viewport: { width: 420, height: 560 }, shot: { type: 'jpeg', quality: 85 } });
  expect(await compare(onDark, cropped)).toEqual(['pass']);
  expect(await compare(card({ css: 'body{background:#146}main{background:#222;color:#eee}' }), cropped)).toEqual([
    'fail',
    expect.stringContaining('wrong theme'),
  ]);
});

test('smaller type is not taken for a picture at another scale', async () => {
  const css = 'h2{font-size:17px}h3{font-size:15px}button{font-size:13px;height:48px}p{margin:24px 0}';
  const [match, ...findings] = await compare(card({ css }), mock, { viewport: { width: 1180, height: 700 } });
  expect(match).toBe('partial');
  expect(findings.join()).toMatch(/smaller/);
  expect(findings.join()).not.toMatch(/wider|narrower/);
});

test('a heading that breaks elsewhere, far from its place, is neither missing nor added', async () => {
  const banner = (style, words) => `<div style="position:fixed;font:bold 26px/2.8 Arial;${style}">${words}</div>`;
  const design = await render(card({ extra: banner('left:20px;top:20px', 'Lights for<br>every boat') }));
  const built = card({ extra: banner('right:20px;bottom:20px', 'Lights for every boat') });
  expect((await compare(built, design)).join()).not.toMatch(/missing|not in the mock/);
});

test('another page is one finding', async () => {
  expect(await compare('<h1>Sign in</h1><p>Enter your email and password</p><button>Continue</button>')).toEqual([
    'fail',
    expect.stringContaining('another screen'),
  ]);
});
