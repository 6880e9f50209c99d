import { Box } from '../../../schemas/screen.js';
import { sum } from '../../support/lists.js';
import { distance } from '../colour.js';
import { areaOf, bottomOf, gapBetween, holdsMiddleOf, middleX, sharedArea } from '../geometry.js';
import type { Line } from '../reading.js';
import { isPlainPage } from './broken.js';
import type { Check, Search, Sign } from './check.js';
import { crowdOf, shareOf } from './setting.js';

/** The share of the picture that may be drawn on while it is still blank. */
const MOST_DRAWN = 0.03;
/** A box this much wider than tall is a line of text, even if it could not be read. */
const TEXT_ASPECT = 4;
const MOST_OFF_CENTRE = 0.1;
/** Development tools keep their badge below this. */
const FOOTER_TOP = 0.85;
const LARGEST_SPECK_PX = 4;

const isWriting = (line: Line): boolean => line.text.length > 1 || line.width > line.height * TEXT_ASPECT;

export const blank: Check = ({ reading: { content, lines, width, height, hasGiantIcon } }) => {
  if (hasGiantIcon) return undefined;
  if (!content) return { state: 'blank', shows: 'nothing: it is blank' };
  if (areaOf(content) > width * height * MOST_DRAWN) return undefined;
  if (lines.some((line) => isWriting(line) && holdsMiddleOf(content, line))) return undefined;
  const isCentred = Math.abs(middleX(content) / width - 0.5) < MOST_OFF_CENTRE && content.y < height * FOOTER_TOP;
  const isSpeck = Math.min(content.width, content.height) <= LARGEST_SPECK_PX;
  return isCentred && !isSpeck
    ? { state: 'loading', shows: 'only a small mark in the middle, as a loading screen does', region: content }
    : { state: 'blank', shows: 'almost nothing: it is blank', region: content };
};

const ONLY_FRAME: Sign = { state: 'blank', shows: 'only its header or menu, and no content' };

export const declaredBare: Check = ({ reading }) =>
  reading.hasOnlyFrame ? { ...ONLY_FRAME, isCircumstantial: true } : undefined;

// The part of a screenful that headers, side bars and footers leave for content.
const BODY = { left: 0.24, right: 0.9, top: 0.17, bottom: 0.88 };
const SAME_PAPER = 4;
/** Fewer lines at the side are as likely the content itself. */
const LEAST_MENU_ITEMS = 5;
const PHONE_BODY = { left: 0, right: 1, top: 0.14, bottom: 0.86 };

export const bareFrames: Search = (layout, space) => {
  const { width, lines, greyBlocks = [], figures, isFromPage, paper = [255, 255, 255] } = layout.reading;
  // Figures are not looked for on a screen full of text or photographs.
  if (isFromPage || !figures || isPlainPage(layout)) return [];
  const height = layout.viewHeight;
  const { left, right, top, bottom } = width < height ? PHONE_BODY : BODY;
  const body = { x: width * left, y: height * top, width: width * (right - left), height: height * (bottom - top) };
  const isInBody = (box: Box): boolean => sharedArea(body, box) > Math.min(areaOf(box), areaOf(body)) * 0.3;
  const below = lines.filter((line) => line.y > body.y && bottomOf(line) < bottomOf(body));
  // Text at the side is a menu only if a panel sets it off. A line under a heading is content, however little.
  const isContent = (line: Line): boolean =>
    distance(line.background, paper) < SAME_PAPER &&
    (below.includes(line) ||
      lines.some(
        (above) => above.height > line.height && above.y < line.y && gapBetween(above, line) < above.height * 2,
      ));
  const hasContent = layout.lines.length > 0 && lines.some(isContent);
  const isShortList = below.length > 0 && below.length < LEAST_MENU_ITEMS;
  if ((hasContent || isShortList) && layout.isSparse) return [];
  const lowest = Math.max(
    0,
    ...[...lines, ...figures].filter((box) => middleX(box) > body.x && box.y < bottomOf(body)).map(bottomOf),
  );
  const traits = {
    bareBelow: shareOf(1 - lowest / bottomOf(body), 0.7),
    vacancy: space.vacancy,
    textInBody: shareOf(lines.filter(isInBody).length, 6),
    anyTextInBody: lines.some(isInBody),
    drawnInBody: shareOf(sum([...figures, ...greyBlocks].filter(isInBody).map(areaOf)), areaOf(body) * 0.05),
    textAtSide: shareOf(below.filter((line) => !isInBody(line)).length, 4),
    noText: layout.lines.length === 0,
    content: hasContent,
    crowd: crowdOf(layout),
  };
  const shows = traits.noText ? 'no content' : ONLY_FRAME.shows;
  return [{ kind: 'frame', sign: { ...ONLY_FRAME, shows, isFaint: traits.anyTextInBody }, traits }];
};
