import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ICONS } from './kits.js';
import * as words from './words.js';

/** The pieces of one screen, in one library's style. */
export function partsOf({ pick, between, chance, some }, { kit, isDark, libraries }) {
  const say = (phrases) => pick(phrases).replace('{}', pick(words.NOUNS));
  const accent = pick(['#2563eb', '#7c3aed', '#059669', '#0891b2', '#ea580c', '#475569']);
  const red = isDark ? pick(['#f87171', '#ef4444']) : pick(['#dc2626', '#b91c1c', '#e53e3e', 'red']);
  const grey = isDark ? pick(['#272b33', '#374151', '#2d3139']) : pick(['#e5e7eb', '#f1f2f4', '#ddd']);
  const icon = (size, colour, names = ICONS.plain) =>
    readFileSync(join(libraries, ICONS.folder, `${pick(names)}.svg`), 'utf8').replace(
      '<svg',
      `<svg style="width:${size}px;height:${size}px;color:${colour}"`,
    );
  const button = (label = pick(words.BUTTONS)) => `<button class="${kit.button}" style="width:auto">${label}</button>`;
  const heading = (text, size = between(18, 32)) => `<div style="font-size:${size}px;font-weight:600">${text}</div>`;
  const muted = (text) => `<div style="color:#8a909a">${text}</div>`;
  const stack = (...items) => `<div style="display:grid;gap:${between(8, 18)}px">${items.join('')}</div>`;
  const card = (...items) => `<div class="${kit.card}">${stack(...items)}</div>`;
  const grid = (columns, items) =>
    `<div style="display:grid;gap:16px;grid-template-columns:repeat(${columns},1fr)">${items.join('')}</div>`;
  const centred = (...items) =>
    `<div style="display:grid;gap:${between(6, 16)}px;justify-items:center;text-align:center;padding:${between(30, 190)}px 0">${items.join('')}</div>`;
  const narrow = (...items) =>
    `<div style="max-width:${between(340, 520)}px;margin:${between(10, 110)}px auto">${card(...items)}</div>`;
  const field = () =>
    `<label>${pick(words.FIELDS)}<input class="${kit.input}" ${chance(0.3) ? `style="background:${grey};border:0"` : ''} placeholder="${chance(0.5) ? say([...words.PROMPTS, ...words.NAMES]) : ''}"></label>`;
  const status = () => {
    const text = pick(words.CELLS);
    return /Fail|Err|Exp|Miss/.test(text) ? `<span style="color:${red}">${text}</span>` : text;
  };
  const table = (rows, last = '') =>
    `<table class="${kit.table}" style="width:100%"><tr><th>Name<th>Status<th>Date<th>Total${some(rows, rows, () => `<tr><td>${pick(words.NAMES)}<td>${status()}<td>${between(1, 28)} May<td>$${between(5, 900)}.00`).join('')}${last && `<tr><td colspan=4>${last}`}</table>`;
  const bar = (height) =>
    `<div style="height:${height}px;width:${between(40, 100)}%;border-radius:${between(2, 6)}px;background:${grey}"></div>`;

  function spinner() {
    if (kit.spinner && chance(0.35)) return kit.spinner;
    const [size, colour] = [between(18, 64), pick([accent, '#aaa', '#ccc'])];
    if (chance(0.12))
      return `<div>${`<i style="display:inline-block;width:10px;height:10px;margin:3px;border-radius:50%;background:${colour}"></i>`.repeat(3)}</div>`;
    const track = pick([grey, 'transparent', colour]);
    return `<div style="width:${size}px;height:${size}px;border-radius:50%;border:${between(2, 4)}px solid ${track};border-top-color:${track === colour ? 'transparent' : colour};rotate:${between(0, 359)}deg"></div>`;
  }

  const banner = (text) =>
    pick([
      `<div class="${kit.danger}">${text}</div>`,
      `<div class=own-danger>${chance(0.4) ? icon(16, red, ICONS.bad) : ''} ${text}</div>`,
      `<div style="color:${red}">${text}</div>`,
      `<div style="padding:12px;border-radius:6px;background:#dc2626;color:#fff">${text}</div>`,
    ]);
  const toast = (content) =>
    `<div style="position:fixed;${pick(['top', 'bottom'])}:20px;right:${pick([20, 20, 400])}px;min-width:260px;background:${isDark ? '#222' : '#fff'};box-shadow:0 2px 10px #0004">${content}</div>`;

  return {
    say,
    accent,
    red,
    grey,
    icon,
    button,
    heading,
    muted,
    stack,
    card,
    grid,
    centred,
    narrow,
    field,
    table,
    bar,
    spinner,
    banner,
    toast,
  };
}
