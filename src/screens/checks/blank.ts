import { areaOf, holdsMiddleOf, middleX } from '../geometry.js';
import type { Line } from '../reading.js';
import type { Check } from './check.js';

/** The share of the picture that may be drawn on while it is still blank. */
const MOST_DRAWN = 0.03;
/** A box this much wider than tall is a line of text, even if it could not be read. */
const TEXT_ASPECT = 4;
const MOST_OFF_CENTRE = 0.1;
const LARGEST_SPECK_PX = 4;

const isWriting = (line: Line): boolean => line.text.length > 1 || line.width > line.height * TEXT_ASPECT;

export const blank: Check = ({ reading: { content, lines, width, height } }) => {
  if (!content) return { state: 'blank', shows: 'nothing: it is blank' };
  if (areaOf(content) > width * height * MOST_DRAWN) return undefined;
  if (lines.some((line) => isWriting(line) && holdsMiddleOf(content, line))) return undefined;
  const isCentred = Math.abs(middleX(content) / width - 0.5) < MOST_OFF_CENTRE;
  const isSpeck = Math.min(content.width, content.height) <= LARGEST_SPECK_PX;
  return isCentred && !isSpeck
    ? { state: 'loading', shows: 'only a small mark in the middle, as a loading screen does', region: content }
    : { state: 'blank', shows: 'almost nothing: it is blank', region: content };
};
