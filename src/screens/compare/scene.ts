import type { Box } from '../../../schemas/screen.js';
import { decodePicture } from '../decode.js';
import { figuresIn } from '../figures.js';
import { areaOf, holdsMiddleOf, scaled } from '../geometry.js';
import type { Reading } from '../reading.js';
import { halved, regionsOf } from '../regions.js';
import { LEGIBLE } from '../text/known-lines.js';
import { type Scene } from './difference.js';
import { withTrueEdges } from './true-edges.js';

export interface Side {
  bytes: Buffer;
  reading: Reading;
}

const MOST_PANELS = 400;
const SMALLEST_FIGURE = 16;

export async function sceneOf({ bytes, reading }: Side, factor: number, ignored: Box[]): Promise<Scene> {
  // Panels are measured before scaling, which would blur their edges.
  const native = await decodePicture(bytes);
  const raster = factor === 1 ? native : await decodePicture(bytes, Math.round(reading.width * factor));
  const legible = reading.lines.filter(({ confidence }) => confidence >= LEGIBLE);
  // An icon is often read as one Chinese character, so a lone one is text only among others.
  const hasHan = legible.some(({ text }) => /\p{Script=Han}{3}/u.test(text));
  const lines = legible
    .filter(({ text }) => /[\p{L}\p{N}]{2}/u.test(text) || (hasHan && /\p{Script=Han}/u.test(text)))
    .map((line) => ({ ...line, ...scaled(line, factor) }));
  const regions = regionsOf(native, 10 / factor)
    .map((region) => withTrueEdges(native, region))
    .map((region) => ({ ...region, ...scaled(region, factor), pixels: region.pixels * factor ** 2 }))
    .filter(
      (region) =>
        region.pixels > Math.max(300, areaOf(region) * 0.12) &&
        !lines.some((line) => holdsMiddleOf(line, region) && region.height <= line.height),
    );
  const counts = (box: Box): boolean =>
    !ignored.some((area) => holdsMiddleOf(area, box) && areaOf(box) <= areaOf(area) * 1.5);
  const figures = figuresIn(raster, halved(raster), lines).filter(
    (figure) =>
      Math.max(figure.width, figure.height) >= SMALLEST_FIGURE && !lines.some((line) => holdsMiddleOf(figure, line)),
  );
  return {
    raster,
    scraps: reading.lines.map((line) => ({ ...line, ...scaled(line, factor) })),
    figures: figures.filter(counts),
    lines: lines.filter(counts),
    regions: regions
      .filter(counts)
      .sort((a, b) => b.pixels - a.pixels)
      .slice(0, MOST_PANELS),
  };
}
