import { unique } from '../../support/lists.js';
import { around, bottomOf } from '../geometry.js';
import { MENU_WORDS } from '../wording.js';
import type { Check } from './check.js';

const CLOCK = /\d{1,2}[:.]\d\d/;

export const desktop: Check = ({ lines, reading: { width, height, windowOnWallpaper } }) => {
  if (width < height) return undefined;
  const top = lines.filter((line) => bottomOf(line) < height * 0.045);
  const topText = top.map(({ folded }) => folded).join(' ');
  const hasClock = top.some((line) => line.x > width * 0.4 && CLOCK.test(line.folded));
  // An app's own menu bar has these words too, but neither a clock nor Finder.
  const hasMenus = unique(topText.match(MENU_WORDS) ?? []).length >= 3;
  if ((hasMenus && (hasClock || topText.includes('finder'))) || (hasClock && /^activities/.test(topText)))
    return { state: 'desktop', shows: "the system's menu bar", region: around(top) };

  const bottom = lines.filter((line) => line.y > height * 0.935);
  const tray = bottom.filter((line) => line.x > width * 0.85);
  const hasTray =
    tray.some(({ folded }) => /^\d{1,2}:\d\d ?([ap]m)?$/.test(folded)) &&
    tray.some(({ folded }) => /^\d{1,4}[/.-]\d{1,2}[/.-]\d{2,4}$/.test(folded));
  if (hasTray || bottom.some(({ folded }) => /type ?here ?to ?search/.test(folded)))
    return { state: 'desktop', shows: 'the taskbar', region: around(bottom) };
  return windowOnWallpaper && { state: 'desktop', shows: 'wallpaper round the window', region: windowOnWallpaper };
};
