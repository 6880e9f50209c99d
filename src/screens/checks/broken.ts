import { plural } from '../../support/words.js';
import { brightness, distance, type Colour } from '../colour.js';
import { around, overlapY } from '../geometry.js';
import type { Layout, TextLine } from '../layout.js';
import type { Check, Search, Sign } from './check.js';
import { crowdOf, shareOf } from './setting.js';

const LEAST_LINES_OF_BOXES = 3;
/** Where a browser's own styles start text: at the body's margin, or in a list. */
const DEFAULT_INDENTS = [8, 48];
const LINK_BLUE: Colour = [0, 0, 238];

/** Text recognition takes the boxes that stand for missing characters for these. */
const MISSING_GLYPHS = /^\W?[0O□口 ]{4,}$/;

export const declaredBroken: Check = ({ lines, reading: { lostStyleSheet, hasGiantIcon, isFromPage } }) => {
  if (lostStyleSheet) return { state: 'broken', shows: `an unstyled page: ${lostStyleSheet} did not load` };
  if (hasGiantIcon)
    return { state: 'broken', shows: 'a giant icon, as a page with no styles does', isCircumstantial: true };
  const boxes = isFromPage ? [] : lines.filter(({ text }) => MISSING_GLYPHS.test(text));
  if (boxes.length < LEAST_LINES_OF_BOXES) return undefined;
  const shows = 'boxes in place of characters: a font is missing';
  return { state: 'broken', shows, region: around(boxes), isCircumstantial: true };
};

const HEADER_BOTTOM = 0.12;

/** A broken avatar beside a working feature contradicts nothing, so a look decides. */
export const brokenImages: Check = ({ reading: { brokenImages: images = [] }, viewHeight }) =>
  images[0] && {
    state: 'broken',
    shows: `${plural(images.length, 'image')} that did not load`,
    region: images[0],
    isCircumstantial: true,
    isFaint: images.length === 1 && images[0].y < viewHeight * HEADER_BOTTOM,
  };

function shareAtDefaultIndent({ lines }: Layout): number {
  const starts = lines.filter((line) => !lines.some((other) => other.x < line.x && overlapY(line, other) > 0));
  const isAt = (x: number, scale: number): boolean =>
    DEFAULT_INDENTS.some((indent) => Math.abs(x / scale - indent - 2) <= 6) || Math.abs(x / scale - 31) <= 5;
  const shares = [1, 2].map((scale) => starts.filter(({ x }) => isAt(x, scale)).length / Math.max(1, starts.length));
  return Math.max(...shares);
}

/** It starts at the browser's own margin, on the browser's own white. */
export const isPlainPage = ({ lines }: Layout): boolean =>
  lines.some(({ x, background }) => x >= 5 && x <= 18 && brightness(background) > 235);

export const unstyledPages: Search = (layout) => {
  const { lines, reading } = layout;
  if (reading.isFromPage || !isPlainPage(layout)) return [];
  const shareOfLines = (test: (line: TextLine) => boolean): number =>
    lines.filter(test).length / Math.max(1, lines.length);
  const isLink = ({ colour }: TextLine): boolean => distance(colour, LINK_BLUE) < 50;
  const traits = {
    defaultIndent: shareAtDefaultIndent(layout),
    defaultInk: shareOfLines((line) => isLink(line) || brightness(line.colour) < 20),
    onWhite: shareOfLines(
      ({ background }) => brightness(background) > 253 || distance(background, [239, 239, 239]) < 2,
    ),
    links: shareOf(lines.filter(isLink).length, 3),
    crowd: crowdOf(layout),
  };
  const sign: Sign = { state: 'broken', shows: 'a page with no styles' };
  return [{ kind: 'unstyled', sign, traits }];
};
