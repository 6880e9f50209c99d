import type { Box } from '../../../schemas/screen.js';
import { isReddish } from '../colour.js';
import { overlapX, overlapY } from '../geometry.js';
import { Cutting } from './strip.js';

// In heights of a line of text.
const LONG = 24;
const WRAP_GAP = 1;
const SAME_SIZE = 0.3;

/** The third and later lines of paragraphs. Their first lines already say what they are. */
export function runningProse(boxes: Box[]): Set<Box> {
  const long = boxes.filter(({ width, height }) => width > height * LONG);
  const lineAbove = (box: Box): Box | undefined =>
    long.find(
      (other) =>
        other.y < box.y &&
        -overlapY(box, other) < box.height * WRAP_GAP &&
        overlapX(box, other) > Math.min(box.width, other.width) * 0.8 &&
        Math.abs(other.height - box.height) <= box.height * SAME_SIZE,
    );
  const above = new Map(long.map((box) => [box, lineAbove(box)]));
  return new Set(long.filter((box) => above.get(above.get(box) ?? box) && above.get(box)));
}

const LEAST_LINES_TO_CUT = 13;
const OPENING = 19;

/** On a screen with much text, a long line's opening words say what it is. A red one is read to its end. */
export function openingOf(cutting: Cutting, lineCount: number): Cutting {
  const { ink, width, height, colour, background } = cutting;
  if (lineCount < LEAST_LINES_TO_CUT || width <= height * LONG || isReddish(colour) || isReddish(background))
    return cutting;
  const kept = height * OPENING;
  const cut = new Uint8Array(kept * height);
  for (let y = 0; y < height; y++) cut.set(ink.subarray(y * width, y * width + kept), y * kept);
  return { ...cutting, width: kept, ink: cut };
}
