import { unique } from '../../support/lists.js';
import { around, bottomOf } from '../geometry.js';
import { MENU_WORDS } from '../wording.js';
import type { Check } from './check.js';

// Places are shares of the picture's width or height.
const MENU_BAR_BOTTOM = 0.045;
const CLOCK_LEFT = 0.4;
const TASKBAR_TOP = 0.935;
const TRAY_LEFT = 0.85;
const LEAST_MENUS = 3;

const CLOCK = /\d{1,2}[:.]\d\d/;
const LINUX_MENU = /^.{0,3}(activities|applications)/;
const DAY_AND_TIME = /(mon|tue|wed|thu|fri|sat|sun)\W*(\d{1,2} ?[a-z]{3}|[a-z]{3} ?\d{1,2})\W*\d{1,2}:\d\d(?!:)/;
const TRAY_TIME = /^\d{1,2}:\d\d ?([ap]m)?$/;
const TRAY_DATE = /^\d{1,4}[/.-]\d{1,2}[/.-]\d{2,4}$/;
const TASKBAR_SEARCH = /type ?here ?to ?search/;

const menuBar: Check = ({ lines, reading: { width, height } }) => {
  const top = lines.filter((line) => bottomOf(line) < height * MENU_BAR_BOTTOM);
  const text = top.map(({ folded }) => folded).join(' ');
  const hasClock = top.some((line) => line.x > width * CLOCK_LEFT && CLOCK.test(line.folded));
  const hasMenus = unique(text.match(MENU_WORDS) ?? []).length >= LEAST_MENUS;
  // An app's own menu bar has these words too, but neither a clock nor Finder.
  const isMac = hasMenus && (hasClock || text.includes('finder'));
  const isLinux =
    hasClock &&
    (LINUX_MENU.test(text) || top.some((line) => line.x > width * TRAY_LEFT * 0.9 && DAY_AND_TIME.test(line.folded)));
  return isMac || isLinux ? { state: 'desktop', shows: "the system's menu bar", region: around(top) } : undefined;
};

const taskbar: Check = ({ lines, reading: { width, height } }) => {
  const bottom = lines.filter((line) => line.y > height * TASKBAR_TOP);
  const tray = bottom.filter((line) => line.x > width * TRAY_LEFT);
  const hasTray = [TRAY_TIME, TRAY_DATE].every((part) => tray.some(({ folded }) => part.test(folded)));
  const hasSearch = bottom.some(({ folded }) => TASKBAR_SEARCH.test(folded));
  return hasTray || hasSearch ? { state: 'desktop', shows: 'the taskbar', region: around(bottom) } : undefined;
};

const wallpaper: Check = ({ reading: { windowOnWallpaper: region } }) =>
  region && { state: 'desktop', shows: 'wallpaper round the window', region };

const dock: Check = ({ reading: { dock: region } }) => region && { state: 'desktop', shows: 'the Dock', region };

export const desktop: Check = (layout) => {
  const isPortrait = layout.reading.width < layout.reading.height;
  return isPortrait ? undefined : (menuBar(layout) ?? taskbar(layout) ?? wallpaper(layout) ?? dock(layout));
};
