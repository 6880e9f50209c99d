import type { Box } from '../../../schemas/screen.js';
import { overlapX, overlapY } from '../geometry.js';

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
