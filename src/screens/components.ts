import type { Box } from '../../schemas/screen.js';
import { Unions } from './geometry.js';

export interface Component extends Box {
  pixels: number;
  /** One of its pixels: the middle of its longest run. */
  seedX: number;
  seedY: number;
}

/** Builds connected components out of horizontal runs of pixels, given row by row. */
export class RunJoiner {
  private readonly unions = new Unions();
  private readonly runs: number[] = [];
  private previousRow = 0;
  private currentRow = 0;
  private cursor = 0;

  nextRow(): void {
    this.previousRow = this.cursor = this.currentRow;
    this.currentRow = this.runs.length / 3;
  }

  /** `reach` is 1 to join diagonal neighbours too. `joins` may veto a join, given a column that the two runs share. */
  add(y: number, from: number, to: number, reach: number, joins?: (x: number) => boolean): void {
    const { runs } = this;
    const run = this.unions.add();
    runs.push(y, from, to);
    while (this.cursor < this.currentRow && (runs[this.cursor * 3 + 2] ?? 0) + reach <= from) this.cursor++;
    for (
      let above = Math.max(this.cursor, this.previousRow);
      above < this.currentRow && (runs[above * 3 + 1] ?? 0) < to + reach;
      above++
    ) {
      const first = Math.max(from, runs[above * 3 + 1] ?? 0);
      const last = Math.min(to, runs[above * 3 + 2] ?? 0) - 1;
      if (!joins || joins((first + last) >> 1) || joins(first) || joins(last)) this.unions.join(run, above);
    }
  }

  components(): Component[] {
    const found = new Map<number, Component & { longest: number }>();
    for (let run = 0; run * 3 < this.runs.length; run++) {
      const y = this.runs[run * 3] ?? 0;
      const from = this.runs[run * 3 + 1] ?? 0;
      const to = this.runs[run * 3 + 2] ?? 0;
      const root = this.unions.find(run);
      let part = found.get(root);
      if (!part)
        found.set(root, (part = { x: from, y, width: 0, height: 0, pixels: 0, seedX: from, seedY: y, longest: 0 }));
      const right = Math.max(part.x + part.width, to);
      part.x = Math.min(part.x, from);
      part.width = right - part.x;
      part.height = y + 1 - part.y;
      part.pixels += to - from;
      if (to - from > part.longest) Object.assign(part, { longest: to - from, seedX: (from + to) >> 1, seedY: y });
    }
    return [...found.values()];
  }
}

/** The connected components of the pixels that pass a test. */
export function componentsWhere(width: number, height: number, isOn: Uint8Array): Component[] {
  const joiner = new RunJoiner();
  for (let y = 0; y < height; y++) {
    joiner.nextRow();
    const row = y * width;
    for (let x = 0; x < width; x++) {
      if (!isOn[row + x]) continue;
      const from = x;
      while (x < width && isOn[row + x]) x++;
      joiner.add(y, from, x, 1);
    }
  }
  return joiner.components();
}

/** Marks each pixel that differs from its right or lower neighbour by more than `threshold`. */
export function edgesOf(
  { grey, width, height }: { grey: Uint8Array; width: number; height: number },
  threshold: number,
): Uint8Array {
  const edges = new Uint8Array(width * height);
  for (let y = 0; y < height - 1; y++) {
    for (let at = y * width, end = at + width - 1; at < end; at++) {
      const here = grey[at] ?? 0;
      if (Math.abs(here - (grey[at + 1] ?? 0)) > threshold || Math.abs(here - (grey[at + width] ?? 0)) > threshold)
        edges[at] = 1;
    }
  }
  return edges;
}
