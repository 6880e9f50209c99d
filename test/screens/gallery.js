// Screens of made-up apps, each with the state that a person would give it.

const css = (
  dark,
) => `<style>body{margin:0;font:15px sans-serif;background:${dark ? '#16181d' : '#fff'};color:${dark ? '#e6e6e6' : '#222'}}
nav{position:fixed;inset:0 auto 0 0;width:170px;padding:20px;line-height:2.6;background:${dark ? '#20242b' : '#f3f4f6'}}main{margin-left:210px;padding:24px 32px}
td,th{padding:9px 26px 9px 0;text-align:left}.card{display:inline-block;margin:0 14px 18px 0;padding:14px 22px;border:1px solid #8884;border-radius:8px}
.mid{margin-top:190px;text-align:center}button,input{font:inherit;padding:8px 16px}.bar{height:16px;margin:18px 0;border-radius:6px;background:${dark ? '#2c313a' : '#e8eaed'}}</style>`;

export const shell = (content, dark) =>
  `${css(dark)}<nav><b>Harbor</b><br>Overview<br>Orders<br>Customers<br>Reports<br>Settings</nav><main><h2>Orders</h2>${content}</main>`;
const bare = (content, dark) => css(dark) + content;
const middle = (title, more = '', dark) => shell(`<div class=mid><h3>${title}</h3><p>${more}</p></div>`, dark);
const PEOPLE = ['Ada Quinn', 'Ben Ortiz', 'Chloe Park', 'Dev Patel', 'Elif Kaya', 'Finn Berg'];
export const table = (cell = (row) => `$${row * 17 + 20}.00`) =>
  `<table><tr><th>Order<th>Customer<th>Status<th>Total${PEOPLE.map((name, row) => `<tr><td>#10${row}4<td>${name}<td>${row === 2 ? 'Failed' : 'Shipped'}<td>${cell(row)}`).join('')}</table>`;
const oddCell = (text) => shell(table((row) => (row === 3 ? text : '$20.00')));
const lines = (...rows) => rows.map((row) => `<div style="font:13px/1.9 monospace">${row}</div>`).join('');
const captioned = (...captions) =>
  shell(captions.map((caption, row) => `<p><b>${PEOPLE[row]}</b><br>${caption}</p>`).join(''));
const ring =
  '<div style="margin:220px auto;width:40px;height:40px;border:4px solid #ddd;border-top-color:#36f;border-radius:50%"></div>';
const spokes = `<svg style="display:block;margin:300px auto" width=40 height=40>${Array.from({ length: 8 }, (_, at) => `<rect x=18 y=2 width=4 height=10 rx=2 fill="#555" opacity=${0.3 + at / 12} transform="rotate(${at * 45} 20 20)"/>`).join('')}</svg>`;
const bars = [90, 70, 82, 55, 76, 64, 85].map((width) => `<div class=bar style="width:${width}%"></div>`).join('');
const dots = ['#ff5f57', '#febc2e', '#28c840']
  .map(
    (colour) =>
      `<i style="display:inline-block;width:12px;height:12px;margin-right:8px;border-radius:6px;background:${colour}"></i>`,
  )
  .join('');
const windowOn = (wallpaper, bar = '') =>
  bare(
    `<body style="height:700px;background:${wallpaper}">${bar}<div style="position:fixed;inset:130px 240px;padding:14px;border-radius:10px;background:#fff">${dots}${table()}</div>`,
  );
const PHONE = { viewport: { width: 390, height: 780 }, deviceScaleFactor: 3 };

export const GALLERY = {
  healthy: {
    'errors-counter': shell(
      `<div class=card>Errors<h1>12</h1></div><div class=card>Failed payments<h1>3</h1></div><div class=card>Loading time<h1>1.2 s</h1></div>${table()}`,
    ),
    'log-viewer': shell(
      lines(
        '10:01:07 GET /orders 200 OK',
        '10:01:09 GET /favicon.ico 404 Not Found',
        '<span style="color:#d22">10:01:12 POST /pay 500 Internal Server Error</span>',
        '10:01:15 GET /orders 200 OK',
        '10:02:01 Failed to connect, retrying',
        '10:02:03 GET /users 200 OK',
      ),
      true,
    ),
    login: bare(
      '<div class=mid><h2>Sign in</h2><p><input placeholder=Email><p><input placeholder=Password><p><button>Continue</button><p>No account? Register</div>',
    ),
    'login-on-gradient': bare(
      '<body style="height:700px;background:linear-gradient(40deg,#f80,#60f)"><div style="position:fixed;inset:200px 380px;padding:30px;background:#fff"><h2>Welcome back</h2><input placeholder=Email></div>',
    ),
    'one-empty-widget': shell(
      `<div class=card><b>Alerts</b><p>No alerts</p></div><div class=card><b>Revenue</b><p>$4,210</p></div>${table()}`,
    ),
    'issue-list': shell(
      [
        'Export failed to start on Safari',
        'Something went wrong after login',
        'Add dark theme',
        'No results for quoted search',
        'Update the logo',
        'Speed up loading',
      ]
        .map((title) => `<p>${title}</p>`)
        .join(''),
    ),
    'row-caption': captioned('12 orders this year', '3 orders this year', '7 orders this year', 'No orders found'),
    'file-list': shell(
      ['index.test.ts', 'vite.config.js', 'api.harbor.com', 'com.harbor.app', 'editor.font.size']
        .map((name) => `<p>${name}</p>`)
        .join(''),
    ),
    code: shell(
      lines(
        'function total(order) {',
        'if (order === undefined) return NaN;',
        'const sum = order.items.length;',
        'return sum;',
        '}',
      ),
    ),
    settings: shell(
      '<p><input type=checkbox> Notify me when a payment failed<p><input type=checkbox> Show a message if no results are found<p>Daily limit: No limit<p><button>Save</button>',
    ),
    meters: shell(
      PEOPLE.map((name, row) => `${name}<div class=bar style="margin-top:4px;width:${30 + row * 9}%"></div>`).join(''),
    ),
    'app-menu-bar': bare(`<p style="margin:4px;word-spacing:14px">File Edit View Window Help</p>${table()}`),
    'all-clear': middle('No errors found', 'All 214 checks passed.'),
    'empty-side-panel': shell(
      `<div style="float:right;width:200px;height:420px;border-left:1px solid #ddd;padding:20px"><b>Comments</b><p style="color:#888">No comments yet</p></div>${table()}${table()}`,
    ),
    'danger-zone': shell(
      `${table()}<p style="padding:12px;background:#fde8e8;color:#b42318">Deleting the shop cannot be undone</p>`,
    ),
    'red-brand': bare(
      '<body style="background:#7f1020;color:#fff"><div class=mid><h1>Harbour Rowing Club</h1><p>Join six hundred members who row together each week</p><p>Classes begin on the first Monday of the month</p></div>',
    ),
    'short-list': bare(
      `<div style="padding:16px;background:#246;color:#fff">Pantry</div>${['Brown rice', 'Olive oil'].map((item) => `<p style="margin:30px;padding:14px;background:#eef">${item}</p>`).join('')}`,
    ),
    'small-plain-page': '<h1>Shelf</h1><input> <button>Add</button><ul><li>Dune<li>Emma</ul>',
    chinese: shell('<p>今日订单 128 笔</p><p>待发货 12 笔</p><p>本月收入 42100 元</p>'),
    phone: [
      bare(
        `<h1>Inbox</h1>${PEOPLE.map((name) => `<p><b>${name}</b><br>Meeting notes for Tuesday…</p>`).join('')}`,
        true,
      ),
      PHONE,
    ],
  },
  blank: {
    white: '',
    dark: bare('', true),
    'header-only': bare(
      '<div style="padding:18px 32px;background:#234;color:#fff;word-spacing:30px"><b>Harbor</b> Orders Reports Settings</div>',
    ),
    'tool-badge': bare(
      '<i style="position:fixed;bottom:6px;left:530px;width:40px;height:26px;border-radius:13px;background:#333"></i>',
    ),
    panels: bare('<nav></nav>'),
    transparent: ['', { shot: { omitBackground: true } }],
    'status-bar-only': [bare('<b style="margin:30px;line-height:40px">9:41</b>'), PHONE],
  },
  empty: {
    'every-row-caption': captioned(...Array(4).fill('No orders found')),
    search: middle('No results for “train”', 'Try another word.'),
    dark: middle('You have no orders yet', '<button>Create order</button>', true),
    'table-body': shell(
      '<table style="width:100%"><tr><th>Order<th>Customer<th>Total<tr><td colspan=3 style="text-align:center;color:#888;padding:50px">No data available</table>',
    ),
    invitation: middle('Create your first project', 'Your projects will appear here'),
    italian: middle('Nessun cliente', 'Inizia aggiungendo il tuo primo cliente'),
    cart: [bare('<div class=mid><h3>Your cart is empty</h3></div>'), PHONE],
    jpeg: [middle('Nothing here yet'), { shot: { type: 'jpeg', quality: 70 } }],
    german: middle('Keine Ergebnisse'),
    french: middle('Aucun résultat'),
    spanish: middle('No se encontraron resultados'),
    chinese: middle('暂无数据'),
    japanese: middle('検索結果がありません'),
  },
  error: {
    boundary: middle('Something went wrong', '<button>Try again</button>', true),
    banner: shell(
      `<p style="padding:12px;background:#fde8e8;color:#b42318">Failed to save the order. Please try again.</p>${table()}`,
    ),
    'unlisted-wording': shell(
      `<p style="padding:12px;background:#fde8e8;color:#b42318">The warehouse service is not answering right now</p>${table()}`,
    ),
    portuguese: shell(
      `${table()}<p style="position:fixed;top:10px;right:20px;padding:14px;background:#dc2626;color:#fff">Erro ao carregar os pedidos</p>`,
    ),
    'link-prompt': [
      bare(
        '<div class=mid><b>Open in “Harbor”?</b><p style="color:#07f"><span style="margin-right:90px">Cancel</span> Open</p></div>',
      ),
      PHONE,
    ],
    express: '<pre>Cannot GET /orders</pre>',
    nginx: '<center><h1>502 Bad Gateway</h1><hr>nginx</center>',
    'not-found': bare('<div class=mid><h1>404</h1><p>This page could not be found.</p></div>'),
    overlay: bare(
      `<div style="margin:60px"><h2>Unhandled Runtime Error</h2>${lines("TypeError: Cannot read properties of undefined (reading 'map')", 'const rows = orders.map((order) => {', 'return order.id;', '});')}</div>`,
    ),
    permission: [
      bare(
        '<div class=mid><b>“Harbor” Would Like to<br>Access the Camera</b><p style="color:#07f"><span style="margin-right:60px">Don’t Allow</span> Allow</p></div>',
      ),
      PHONE,
    ],
    retina: [middle('Couldn’t load your orders'), { deviceScaleFactor: 2 }],
    german: middle('Ein Fehler ist aufgetreten'),
    french: middle('Une erreur s’est produite'),
    spanish: middle('Algo salió mal'),
    chinese: middle('加载失败，请重试'),
    japanese: middle('エラーが発生しました'),
  },
  loading: {
    spinner: shell(ring),
    faint: shell(
      ring
        .replace('#ddd', 'transparent')
        .replace('#36f', '#ddd')
        .replace('border-radius', 'border-left-color:#ddd;border-right-color:#ddd;border-radius'),
    ),
    spokes: bare(spokes),
    skeleton: shell(bars),
    'dark-skeleton': shell(bars, true),
    text: middle('Loading orders…'),
    german: middle('Wird geladen…'),
    french: middle('Chargement en cours…'),
    spanish: middle('Cargando…'),
    chinese: middle('加载中…'),
    japanese: middle('読み込み中…'),
  },
  placeholder: {
    undefined: oddCell('undefined'),
    nan: oddCell('$NaN'),
    'nan-in-word': oddCell('Every NaNd'),
    'coming-soon': middle('Reports are coming soon'),
    object: oddCell('[object Object]'),
    escape: oddCell('Caf\\u00e9 order'),
    entity: oddCell('Tom &amp;amp; Co'),
    template: oddCell('{{ total }}'),
    key: shell(`<p>orders.list.title</p>${table()}`),
    'small-filler': shell(
      `${table()}<p style="font-size:11px">Lorem ipsum dolor sit amet, consectetur adipiscing elit.</p>`,
    ),
    'far-down': [
      shell(`${table()}<div style="height:9000px"></div><p>Welcome back, undefined!</p>`),
      { shot: { fullPage: true } },
    ],
  },
  broken: {
    unstyled: `<h1>Harbor</h1><ul>${['Overview', 'Orders', 'Customers', 'Reports'].map((name) => `<li><a href=x>${name}</a>`).join('')}</ul><h2>Your orders</h2><p>Keep track of all that you ship</p><input> <button>Search</button>`,
    images: shell(
      PEOPLE.slice(0, 3)
        .map((name) => `<div class=card><img src="data:," alt=Portrait width=160 height=120><p>${name}</div>`)
        .join('')
        .replaceAll('data:,', 'data:image/png,x'),
    ),
    'giant-icon': '<svg viewBox="0 0 24 24"><circle cx=12 cy=12 r=9 fill=none stroke=#000 stroke-width=2 /></svg>',
  },
  desktop: {
    linux: windowOn(
      '#ddd',
      '<div style="display:flex;padding:4px 10px;font-size:13px;background:#333;color:#fff"><span>Applications</span><span style="margin-left:auto">Mon 22 Apr, 09:41</span></div>',
    ),
    dock: bare(
      `${table()}<div style="position:fixed;inset:auto 200px 6px;display:flex;gap:4px">${Array.from({ length: 16 }, (_, at) => `<i style="flex:1;height:46px;border-radius:10px;background:radial-gradient(#fff 30%,hsl(${at * 67} 90% 40%) 32%)"></i>`).join('')}</div>`,
    ),
    wallpaper: windowOn('linear-gradient(30deg,#124,#e85)'),
    'menu-bar': windowOn(
      '#ddd',
      '<div style="display:flex;gap:20px;padding:4px 20px;font-size:13px;background:#eee"><b>Harbor</b><span>File</span><span>Edit</span><span>View</span><span>Window</span><span style="margin-left:auto">Tue 9:41</span></div>',
    ),
    taskbar: bare(
      `${table()}<div style="position:fixed;inset:auto 0 0;padding:4px 14px;font-size:12px;text-align:right;background:#202020;color:#fff">9:41 AM<br>3/14/2026</div>`,
    ),
  },
};
