import { areaOf, holdsMiddleOf, middleX, middleY } from '../geometry.js';
import type { Check } from './check.js';

export const blank: Check = ({ reading: { content, lines, width, height } }) => {
  if (!content) return { state: 'blank', shows: 'nothing: it is blank' };
  if (
    areaOf(content) > width * height * 0.02 ||
    lines.some((line) => line.text.length > 1 && holdsMiddleOf(content, line))
  )
    return undefined;
  const isCentred = Math.abs(middleX(content) / width - 0.5) < 0.1 && Math.abs(middleY(content) / height - 0.5) < 0.2;
  return isCentred
    ? { state: 'loading', shows: 'only a small mark in the middle, as a loading screen does', region: content }
    : { state: 'blank', shows: 'almost nothing: it is blank', region: content };
};
