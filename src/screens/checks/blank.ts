import { areaOf, holdsMiddleOf, middleX } from '../geometry.js';
import type { Check } from './check.js';

export const blank: Check = ({ reading: { content, lines, width, height } }) => {
  if (!content) return { state: 'blank', shows: 'nothing: it is blank' };
  if (
    areaOf(content) > width * height * 0.03 ||
    lines.some((line) => (line.text.length > 1 || line.width > line.height * 4) && holdsMiddleOf(content, line))
  )
    return undefined;
  const isCentred = Math.abs(middleX(content) / width - 0.5) < 0.1 && Math.min(content.width, content.height) > 4;
  return isCentred
    ? { state: 'loading', shows: 'only a small mark in the middle, as a loading screen does', region: content }
    : { state: 'blank', shows: 'almost nothing: it is blank', region: content };
};
