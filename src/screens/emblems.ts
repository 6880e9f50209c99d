import type { Box } from '../../schemas/screen.js';
import { brightness, distance, saturation, type Colour } from './colour.js';
import { colourAt, type Raster } from './decode.js';
import { bottomOf, grown, rightOf, sharedArea } from './geometry.js';

// Small things that a browser or system always draws alike.

/** The hill and sky of the icon that Chromium draws for an image that did not load. */
const HILL: Colour = [88, 174, 57];
const SKY: Colour = [197, 213, 243];
const ICON_SIDE = 16;
const MOST_ICONS = 40;

export function brokenImagesIn(raster: Raster): Box[] {
  const { rgb, width, height } = raster;
  const found: Box[] = [];
  const count = (box: Box, colour: Colour): number => {
    let total = 0;
    for (let y = box.y; y < bottomOf(box); y++)
      for (let x = box.x; x < rightOf(box); x++) if (distance(colourAt(raster, x, y), colour) < 14) total++;
    return total;
  };
  for (let y = ICON_SIDE / 2; y < height && found.length < MOST_ICONS; y += 2) {
    for (let x = 0, at = y * width * 3; x < width; x += 2, at += 6) {
      if (Math.abs((rgb[at + 1] ?? 0) - HILL[1]) > 6 || Math.abs((rgb[at] ?? 0) - HILL[0]) > 8) continue;
      if (Math.abs((rgb[at + 2] ?? 0) - HILL[2]) > 8 || distance(colourAt(raster, x, y - 4), SKY) > 14) continue;
      const box = grown({ x, y, width: 1, height: 1 }, ICON_SIDE);
      if (found.some((other) => sharedArea(other, box) > 0)) continue;
      const [hill, sky] = [count(box, HILL), count(box, SKY)];
      if (hill >= 8 && hill < 200 && sky >= 25 && sky < 500) found.push(box);
    }
  }
  return found;
}

const LEAST_OUTLINE_STEPS = 20;
const GIANT_INK = { least: 0.06, most: 0.75 };

/** An icon that lost its size with its styles: one curved shape that fills a white page from the browser's margin. */
export function hasGiantIcon({ grey, width, height }: Raster): boolean {
  const starts: number[] = [];
  let [inked, flat] = [0, 0];
  for (let y = 0; y < height; y += 8) {
    const row = grey.subarray(y * width, (y + 1) * width - 20);
    const start = row.findIndex((shade) => shade < 250);
    if (start >= 0 && start < 6) return false;
    starts.push(start);
    for (let x = 0; x < row.length - 8; x += 8) {
      if ((row[x] ?? 0) >= 250) continue;
      inked++;
      if (row[x] === row[x + 4]) flat++;
    }
  }
  const share = inked / ((width / 8) * (height / 8));
  const isCurved = new Set(starts).size > LEAST_OUTLINE_STEPS;
  return isCurved && share > GIANT_INK.least && share < GIANT_INK.most && flat > inked * 0.9;
}

const DOCK_BAND = { top: 0.925, bottom: 0.985 };
const DOCK_SLICES = 48;
const LEAST_DOCK_HUES = 5;

/** A strip of icons in many colours, centred on the bottom edge. */
export function dockIn(raster: Raster): Box | undefined {
  const { width, height } = raster;
  if (width < height * 1.2) return undefined;
  const [top, bottom] = [height * DOCK_BAND.top, height * DOCK_BAND.bottom];
  const slices = Array.from({ length: DOCK_SLICES }, (_, slice) =>
    Array.from({ length: 36 }, (_, dot) =>
      colourAt(
        raster,
        ((slice + (dot % 6) / 6) * width) / DOCK_SLICES,
        top + ((bottom - top) * Math.floor(dot / 6)) / 5,
      ),
    ),
  );
  const isBusy = slices.map((dots) => Math.max(...dots.map(brightness)) - Math.min(...dots.map(brightness)) > 70);
  const [first, last] = [isBusy.indexOf(true), isBusy.lastIndexOf(true)];
  const span = last - first + 1;
  const isCentred = first > 0 && Math.abs(first - (DOCK_SLICES - 1 - last)) <= 2;
  if (!isCentred || span < 10 || isBusy.filter(Boolean).length < span * 0.85) return undefined;
  const hueOf = ([red, green, blue]: Colour): number =>
    Math.round((Math.atan2(Math.sqrt(3) * (green - blue), 2 * red - green - blue) / Math.PI) * 4 + 8) % 8;
  const vivid = slices.slice(first, last + 1).flatMap((dots) => dots.filter((colour) => saturation(colour) > 100));
  const isFlatAbove = (x: number): boolean =>
    distance(colourAt(raster, x, height * 0.9), colourAt(raster, x + 6, height * 0.9)) < 12;
  const isStrip = slices.filter((_, slice) => isFlatAbove((slice * width) / DOCK_SLICES)).length > DOCK_SLICES * 0.75;
  const isWallOfColours =
    new Set(
      slices
        .map((_, slice) => colourAt(raster, (slice * width) / DOCK_SLICES, height * 0.85))
        .filter((colour) => saturation(colour) > 100)
        .map(hueOf),
    ).size >= 3;
  if (!isStrip || isWallOfColours || new Set(vivid.map(hueOf)).size < LEAST_DOCK_HUES) return undefined;
  return { x: (first * width) / DOCK_SLICES, y: top, width: (span * width) / DOCK_SLICES, height: height - top };
}
