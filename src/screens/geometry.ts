import type { Box } from '../../schemas/screen.js';

export const rightOf = (box: Box): number => box.x + box.width;
export const bottomOf = (box: Box): number => box.y + box.height;
export const middleX = (box: Box): number => box.x + box.width / 2;
export const middleY = (box: Box): number => box.y + box.height / 2;
export const areaOf = (box: Box): number => box.width * box.height;

/** Negative when they are apart: then it is the gap between them. */
export const overlapX = (a: Box, b: Box): number => Math.min(rightOf(a), rightOf(b)) - Math.max(a.x, b.x);
export const overlapY = (a: Box, b: Box): number => Math.min(bottomOf(a), bottomOf(b)) - Math.max(a.y, b.y);
export const gapBetween = (a: Box, b: Box): number =>
  Math.hypot(Math.max(0, -overlapX(a, b)), Math.max(0, -overlapY(a, b)));
export const sharedArea = (a: Box, b: Box): number => Math.max(0, overlapX(a, b)) * Math.max(0, overlapY(a, b));

export const holdsMiddleOf = (outer: Box, inner: Box): boolean =>
  middleX(inner) >= outer.x &&
  middleX(inner) <= rightOf(outer) &&
  middleY(inner) >= outer.y &&
  middleY(inner) <= bottomOf(outer);

export function around(boxes: Box[]): Box {
  let [x, y, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const box of boxes)
    [x, y, right, bottom] = [
      Math.min(x, box.x),
      Math.min(y, box.y),
      Math.max(right, rightOf(box)),
      Math.max(bottom, bottomOf(box)),
    ];
  return { x, y, width: right - x, height: bottom - y };
}

export const scaled = (box: Box, factor: number): Box => ({
  x: Math.round(box.x * factor),
  y: Math.round(box.y * factor),
  width: Math.round(box.width * factor),
  height: Math.round(box.height * factor),
});

export const grown = (box: Box, byX: number, byY = byX): Box => ({
  x: box.x - byX,
  y: box.y - byY,
  width: box.width + 2 * byX,
  height: box.height + 2 * byY,
});

export function clamped(box: Box, { width, height }: { width: number; height: number }): Box {
  const [x, y] = [Math.max(0, Math.round(box.x)), Math.max(0, Math.round(box.y))];
  return {
    x,
    y,
    width: Math.min(width, Math.round(rightOf(box))) - x,
    height: Math.min(height, Math.round(bottomOf(box))) - y,
  };
}

/** Sets that can be joined, for connected components. */
export class Unions {
  private readonly parents: number[] = [];

  add(): number {
    return this.parents.push(this.parents.length) - 1;
  }

  find(item: number): number {
    const { parents } = this;
    let root = item;
    for (let parent = parents[root] ?? root; parent !== root; parent = parents[root] ?? root) {
      parents[root] = parents[parent] ?? parent;
      root = parent;
    }
    return root;
  }

  join(one: number, other: number): void {
    this.parents[this.find(one)] = this.find(other);
  }
}
