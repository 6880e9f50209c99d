import type { Box } from '../../../schemas/screen.js';
import { median } from '../../support/lists.js';
import type { Colour } from '../colour.js';
import { colourAt, type Raster } from '../decode.js';
import { bottomOf, clamped, grown, rightOf } from '../geometry.js';

export const STRIP_HEIGHT = 48;
const TEXT_HEIGHT = 34;
/** Rows of a cutting that are not the text's own. */
const BORDER = 3;
const MARGIN = 8;
const WIDEST = 2400;

/** One line cut out of a picture, as ink from 0 to 255 on nothing: the same whatever its colours or place. */
export interface Cutting {
  width: number;
  height: number;
  ink: Uint8Array;
  colour: Colour;
  background: Colour;
}

export function cutOut(raster: Raster, line: Box): Cutting {
  const box = clamped(grown(line, 1), raster);
  const { grey, width } = raster;
  const border: number[] = [];
  for (let x = box.x; x < rightOf(box); x += 2) border.push(box.y * width + x, (bottomOf(box) - 1) * width + x);
  const paper = median(border.map((at) => grey[at] ?? 0));
  let [darkest, lightest, balance] = [border[0] ?? 0, border[0] ?? 0, 0];
  for (let y = box.y; y < bottomOf(box); y++) {
    for (let at = y * width + box.x, end = at + box.width; at < end; at++) {
      const shade = grey[at] ?? 0;
      balance += shade - paper;
      if (shade < (grey[darkest] ?? 0)) darkest = at;
      if (shade > (grey[lightest] ?? 0)) lightest = at;
    }
  }
  const strongest = balance < 0 ? darkest : lightest;
  const range = (grey[strongest] ?? 0) - paper || 1;
  const ink = new Uint8Array(box.width * box.height);
  for (let y = 0; y < box.height; y++) {
    for (let x = 0; x < box.width; x++)
      ink[y * box.width + x] = Math.max(0, (((grey[(box.y + y) * width + box.x + x] ?? 0) - paper) * 255) / range);
  }
  const colourOf = (at: number): Colour => colourAt(raster, at % width, Math.floor(at / width));
  return {
    width: box.width,
    height: box.height,
    ink,
    colour: colourOf(strongest),
    background: colourOf(border.find((at) => grey[at] === paper) ?? 0),
  };
}

const stepOf = (cutting: Cutting, squeeze: number): number =>
  Math.max(Math.max(5, cutting.height - BORDER) / TEXT_HEIGHT / squeeze, cutting.width / WIDEST);

export const stripWidth = (cutting: Cutting, squeeze: number): number =>
  Math.ceil((cutting.width / stepOf(cutting, squeeze) + 2 * MARGIN) / 16) * 16;

/** The column of the cutting under a column of its strip. */
export const columnAt = (cutting: Cutting, x: number, squeeze: number): number =>
  (x - MARGIN) * stepOf(cutting, squeeze);

/** Draws a cutting, dark on light, into the three planes that the model takes. */
export function drawStrip(cutting: Cutting, target: Float32Array, squeeze: number): void {
  const { ink, width, height } = cutting;
  const across = stripWidth(cutting, squeeze);
  const [stepX, stepY] = [stepOf(cutting, squeeze), height / TEXT_HEIGHT];
  const inkAt = (x: number, y: number): number =>
    x < 0 || y < 0 || x >= width || y >= height ? 0 : (ink[y * width + x] ?? 0);
  for (let y = 0; y < STRIP_HEIGHT; y++) {
    const fromY = (y - (STRIP_HEIGHT - TEXT_HEIGHT) / 2 + 0.5) * stepY - 0.5;
    const top = Math.floor(fromY);
    const down = fromY - top;
    for (let x = 0; x < across; x++) {
      const fromX = (x - MARGIN + 0.5) * stepX - 0.5;
      const left = Math.floor(fromX);
      const along = fromX - left;
      const upper = inkAt(left, top) * (1 - along) + inkAt(left + 1, top) * along;
      const lower = inkAt(left, top + 1) * (1 - along) + inkAt(left + 1, top + 1) * along;
      target[y * across + x] = 1 - (upper * (1 - down) + lower * down) / 127.5;
    }
  }
  const plane = STRIP_HEIGHT * across;
  target.copyWithin(plane, 0, plane);
  target.copyWithin(2 * plane, 0, plane);
}

/** The width of the widest inkless run of columns between two columns. */
export function widestGap({ ink, width, height }: Cutting, from: number, to: number): number {
  let [widest, run] = [0, 0];
  for (let x = Math.max(0, Math.round(from)); x <= Math.min(width - 1, Math.round(to)); x++) {
    let inked = false;
    for (let y = 0; y < height && !inked; y++) inked = (ink[y * width + x] ?? 0) > 80;
    run = inked ? 0 : run + 1;
    widest = Math.max(widest, run);
  }
  return widest;
}
