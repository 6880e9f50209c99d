import { ICONS } from './kits.js';
import { partsOf } from './parts.js';
import * as words from './words.js';

/** For each state, ways to fill the main area. `bare` ones have no header or side bar; `plain` ones no styles either. */
function bodiesOf(dice, parts, kit) {
  const { pick, between, chance, some } = dice;
  const { say, accent, red, icon, button, heading, muted, stack, card, grid, centred, narrow } = parts;
  const { field, table, bar, spinner, banner, toast } = parts;
  const maybe = (odds, part) => (chance(odds) ? part : '');
  const sentence = () => say(words.SENTENCES);
  const title = () => heading(pick(words.MENU)) + maybe(0.5, muted(sentence()));
  const stats = () =>
    grid(
      3,
      some(3, 3, () => card(muted(pick(words.MENU)), heading(between(0, 900)))),
    );
  const people = () =>
    card(
      ...some(
        2,
        6,
        () => `<div><b>${pick(words.NAMES)}</b>${muted(say([...words.SENTENCES, ...words.PROMPTS]))}</div>`,
      ),
    );
  const tiles = () =>
    grid(
      3,
      some(3, 6, () =>
        card(
          centred(icon(36, accent), heading(pick(words.MENU), 17), muted(pick(words.NAMES))).replace(
            /padding:\d+/,
            'padding:8',
          ),
        ),
      ),
    );
  const meters = () => card(...some(3, 6, () => pick(words.NAMES) + bar(10)));
  const prose = () => `<p>${some(3, 9, sentence).join('. ')}.</p>`;
  const block = () =>
    pick([stats, people, tiles, meters, prose, () => table(between(1, 9)), () => card(field(), field(), button())])();
  const content = () => some(1, 3, block).join('');
  const form = (extra = '') =>
    narrow(heading(say(words.HEADLINES)), extra, ...some(1, 4, field), button(), maybe(0.5, muted(sentence())));
  const emptyState = () =>
    centred(
      maybe(0.6, icon(between(32, 80), pick(['#9ca3af', '#9ca3af', accent]))),
      pick([muted, (text) => heading(text, 18)])(say(words.EMPTIES)),
      maybe(0.55, muted(say(words.EMPTY_CAPTIONS))),
      maybe(0.35, button()),
    );
  const waiting = () =>
    centred(...pick([[spinner()], [spinner()], [spinner(), muted(say(words.WAITS))], [muted(say(words.WAITS))]]));
  const small = (...items) =>
    `<h1>${pick(words.MENU)}</h1>${maybe(0.6, `<input> <button>${pick(words.BUTTONS)}</button>`)}${items.join('')}`;
  const links = () => `<ul>${some(2, 6, () => `<li><a href=x>${pick(words.MENU)}</a>`).join('')}</ul>`;
  const page = (...items) => ({ body: stack(title(), ...items) });
  const bare = (body) => ({ body, isBare: chance(0.7) });
  const plain = (body) => ({ body, isPlain: true });
  return {
    healthy: [
      () => page(content()),
      () => page(content()),
      () => page(table(between(1, 2))),
      () => page(`<div>${pick(words.NAMES)}</div>`),
      () =>
        page(
          grid(2, [people(), card(heading(pick(words.MENU), 17), pick([muted, centred])(say(words.EMPTIES)))]),
          content(),
        ),
      () => page(stats(), card(heading(pick(words.MENU), 17), muted(say(words.EMPTIES))), content()),
      () => ({ ...page(content()), aside: muted(say(words.EMPTIES)) }),
      () => page(maybe(0.6, banner(say(words.RED_BY_DESIGN))), content()),
      () => page(content(), toast(`<div class="${kit.notice}">${say(words.GOOD_NEWS)}</div>`)),
      () =>
        page(
          card(
            ...some(
              5,
              10,
              () =>
                `<div style="font-family:monospace">10:${between(10, 59)}:07 ${say(chance(0.3) ? words.ERRORS : words.GOOD_NEWS)}</div>`,
            ),
          ),
        ),
      () => page(card(...some(5, 9, () => `<div>${say(chance(0.4) ? words.ERRORS : words.SENTENCES)}</div>`))),
      () => bare(form()),
      () =>
        bare(
          centred(
            maybe(0.7, icon(56, accent)),
            heading(say(words.HEADLINES), between(24, 48)),
            muted(sentence()),
            button(),
          ) + maybe(0.4, tiles()),
        ),
      () => bare(centred(icon(48, '#16a34a'), heading(say(words.GOOD_NEWS)), maybe(0.5, button()))),
      () => ({ body: centred(heading(pick([...words.NAMES, ...words.MENU]))) }),
      () => plain(small(...some(0, 2, () => `<p>${pick(words.NAMES)}</p>`))),
    ],
    error: [
      () => page(banner(say(words.ERRORS)), maybe(0.6, content())),
      () =>
        page(
          content(),
          toast(pick([banner, (text) => card(`<div>${icon(16, red, ICONS.bad)} ${text}</div>`)])(say(words.ERRORS))),
        ),
      () => bare(form(banner(say(words.ERRORS)))),
      () =>
        bare(
          centred(
            maybe(0.6, icon(48, red, ICONS.bad)),
            heading(say(words.ERRORS)),
            maybe(0.5, muted(sentence())),
            maybe(0.6, button('Try again')),
          ),
        ),
      () =>
        bare(
          centred(
            heading(say(words.ERROR_PAGES), between(26, 64)),
            muted(say(words.ERRORS)),
            maybe(0.5, button('Go home')),
          ),
        ),
      () => ({
        isBare: true,
        body: card(
          heading(say(words.ERROR_PAGES)),
          ...some(3, 9, () => `<div style="font-family:monospace">${say(words.TRACES)}</div>`),
        ),
      }),
      () => plain(pick([`<pre>${say(words.BARE_REPLIES)}</pre>`, small(`<p>${say(words.ERRORS.slice(0, 6))}</p>`)])),
    ],
    empty: [
      () => page(maybe(0.4, field()), emptyState()),
      () => page(maybe(0.4, stats()), card(emptyState())),
      () => page(maybe(0.4, field()), table(0, pick([centred, muted])(say(words.EMPTIES)))),
      () => page(maybe(0.5, field()), muted(say(words.EMPTIES))),
      () => bare(emptyState()),
      () => plain(small(`<p>${say(words.EMPTIES.slice(0, 8))}</p>`)),
    ],
    loading: [
      () => page(maybe(0.3, field()), waiting()),
      () => page(table(0, waiting())),
      () => bare(waiting()),
      () => bare(waiting()),
      () => page(stack(...some(4, 9, () => bar(between(12, 36))))),
      () =>
        page(
          grid(
            3,
            some(3, 9, () => card(maybe(0.5, bar(80)), bar(14), bar(14))),
          ),
        ),
      () => plain(`<p>${say(words.WAITS)}</p>`),
    ],
    broken: [
      () =>
        plain(
          small(
            links(),
            ...some(
              2,
              5,
              () =>
                `<h2>${say(words.HEADLINES)}</h2><p>${sentence()}</p>${maybe(0.5, '<input> <button>Send</button>')}`,
            ),
          ),
        ),
      () => plain(maybe(0.5, `<a href=x>${pick(words.MENU)}</a>`) + icon(1200, pick(['#000', accent]))),
    ],
    blank: [
      () => ({ body: '' }),
      () => ({ body: '' }),
      () => ({ body: heading(pick(words.MENU)) }),
      () => ({ isBare: true, body: toast(pick([button('1 Issue'), icon(28, accent)])) }),
    ],
  };
}

export function pageOf(dice, state, look) {
  const { pick, between, chance, some } = dice;
  const { kit, isDark, css, isPhone } = look;
  const parts = partsOf(dice, look);
  const { body, isBare, isPlain, aside = '' } = pick(bodiesOf(dice, parts, kit)[state])();
  if (isPlain) return body;
  const menu = () =>
    some(3, 7, () => `<div>${chance(0.5) ? parts.icon(16, '#888') : ''} ${pick(words.MENU)}</div>`).join('');
  const fill = pick([parts.grey, 'transparent', `${parts.accent};color:#fff`]);
  const hasSide = !isBare && !isPhone && chance(0.5);
  const header = `<header style="display:flex;gap:24px;padding:16px 24px;border-bottom:1px solid #8884;background:${fill}"><b style="flex:1">Harbor</b>${isPhone ? parts.icon(20, '#888') : menu()}</header>`;
  const side = `<nav style="display:grid;align-content:start;gap:16px;width:${between(180, 260)}px;min-height:90vh;padding:24px;background:${fill}">${menu()}${aside}</nav>`;
  const footer = `<footer style="position:fixed;bottom:0;padding:14px 24px;color:#888">© Harbor · Privacy · Terms</footer>`;
  const font = pick(['Liberation Sans', 'Liberation Sans', 'DejaVu Sans', 'Liberation Serif']);
  const tint = isDark ? '#3b1d20' : pick(['#fef2f2', '#fde8e8', '#f8d7da']);
  return `<!doctype html><html ${kit.theme ? `${kit.theme}=${isDark ? 'dark' : 'light'}` : ''}><style>${css}
html{font-size:${between(13, 17)}px}body,input,button{font-family:"${font}"}*{animation-play-state:paused!important}
.own-card{padding:16px;border:1px solid #8884;border-radius:8px}.own-danger{padding:12px;border-radius:6px;background:${tint};color:${parts.red}}
</style>${isBare || (hasSide && chance(0.4)) ? '' : header}<div style="display:flex">${hasSide ? side : ''}<main style="flex:1;min-width:0;padding:${between(22, 44)}px">${body}</main></div>${!isBare && chance(0.2) ? footer : ''}`;
}
