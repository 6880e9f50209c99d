import type { Box } from '../../schemas/screen.js';
import { median } from '../support/lists.js';
import { brightness, distance, isReddish, saturation } from './colour.js';
import { componentsWhere, edgesOf, type Component } from './components.js';
import { colourAt, type Raster } from './decode.js';
import {
  areaOf,
  around,
  bottomOf,
  clamped,
  grown,
  holdsMiddleOf,
  middleX,
  middleY,
  overlapX,
  overlapY,
  rightOf,
  scaled,
  sharedArea,
} from './geometry.js';
import { regionsOf } from './regions.js';

// What can be told from pixels alone.

const isRule = (part: Component): boolean =>
  Math.max(part.width, part.height) > 120 && part.pixels < (part.width + part.height) * 6;

export function contentOf(raster: Raster, marks: Component[]): Box | undefined {
  const { width, height } = raster;
  const isPhone = height > width * 1.5;
  const inSystemBar = (part: Box): boolean =>
    isPhone && (bottomOf(part) < width * 0.13 || part.y > height - width * 0.13);
  const isScrollBar = (part: Box): boolean => part.x > width - 20;
  const drawn = marks.filter(
    (part) =>
      part.pixels >= 6 &&
      !inSystemBar(part) &&
      !isScrollBar(part) &&
      !(isRule(part) && (part.width > width * 0.5 || part.height > height * 0.5)),
  );
  return drawn.length > 0 ? around(drawn) : undefined;
}

/** Ink that lies in a ring, with nothing at its centre. */
function isRing(raster: Raster, box: Box): boolean {
  const paper = colourAt(raster, box.x - 2, box.y - 2);
  const inked: [number, number][] = [];
  for (let y = box.y; y < bottomOf(box); y++)
    for (let x = box.x; x < rightOf(box); x++) if (distance(colourAt(raster, x, y), paper) > 10) inked.push([x, y]);
  if (inked.length < 20) return false;
  const tight = around(inked.map(([x, y]) => ({ x, y, width: 1, height: 1 })));
  const radius = Math.max(tight.width, tight.height) / 2;
  // An open arc's box may stop short of its circle on any side.
  const centres = [tight.x + radius, rightOf(tight) - radius].flatMap((x) =>
    [tight.y + radius, bottomOf(tight) - radius].map((y) => ({ x, y })),
  );
  return (
    radius >= 6 &&
    Math.min(tight.width, tight.height) > radius &&
    centres.some((centre) => {
      const reach = inked.map(([x, y]) => Math.hypot(x + 0.5 - centre.x, y + 0.5 - centre.y) / radius);
      return reach.filter((share) => share > 0.38 && share < 1.1).length > reach.length * 0.985;
    })
  );
}

const CELL = 8;

/** A ring that stands alone in the middle of a large empty area. */
export function spinnerIn(raster: Raster, half: Raster): Box | undefined {
  const { width, height } = raster;
  const [across, down] = [Math.ceil(width / CELL), Math.ceil(height / CELL)];
  const edges = edgesOf(half, 9);
  const cells = new Uint8Array(across * down);
  for (let at = edges.indexOf(1); at >= 0; at = edges.indexOf(1, at + 1))
    cells[Math.floor(((at / half.width) * 2) / CELL) * across + Math.floor(((at % half.width) * 2) / CELL)] = 1;
  const pieces = componentsWhere(across, down, cells).map((piece) => scaled(piece, CELL));
  const central = pieces.filter(
    (piece) =>
      piece.width <= 240 &&
      piece.height <= 240 &&
      Math.abs(middleX(piece) / width - 0.5) < 0.3 &&
      Math.abs(middleY(piece) / height - 0.5) < 0.38,
  );
  const encloses = (outer: Box, inner: Box): boolean =>
    sharedArea(outer, inner) === areaOf(inner) && areaOf(outer) > areaOf(inner) * 20;
  for (const piece of central.slice(0, 60)) {
    const box = around(central.filter((other) => overlapX(piece, other) > -40 && overlapY(piece, other) > -40));
    const clearing = grown(box, width * 0.12, Math.min(height, width) * 0.1);
    const isAlone = pieces.every(
      (other) => sharedArea(other, clearing) === 0 || holdsMiddleOf(box, other) || encloses(other, box),
    );
    if (isAlone && box.width <= 240 && box.height <= 240 && isRing(raster, clamped(box, raster))) return box;
  }
  return undefined;
}

/** Several plain grey bars where text would be. */
export function skeletonIn(raster: Raster, half: Raster, text: Box[]): Box | undefined {
  const bars = regionsOf(half, 3)
    .map((region) => ({ ...region, ...scaled(region, 2), pixels: region.pixels * 4 }))
    .filter((region) => {
      const beside = [
        colourAt(raster, middleX(region), region.y - 4),
        colourAt(raster, middleX(region), bottomOf(region) + 3),
      ];
      const standsOut = beside.every(
        (colour) => distance(colour, region.colour) >= 5 && distance(colour, region.colour) < 70,
      );
      return (
        region.pixels > areaOf(region) * 0.88 &&
        region.width > region.height * 3 &&
        region.height < Math.max(raster.width / 14, 44) &&
        saturation(region.colour) < 32 &&
        standsOut &&
        !text.some((line) => holdsMiddleOf(region, line))
      );
    });
  // A bar with a label beside it is a field or a meter.
  const unlabelled = bars.filter(
    (bar) => !text.some((line) => sharedArea(grown(bar, line.height * 3, line.height * 1.3), line) > 0),
  );
  if (unlabelled.length < 3 || unlabelled.length < bars.length * 0.6) return undefined;
  const area = around(unlabelled);
  return text.filter((line) => holdsMiddleOf(area, line)).length <= unlabelled.length / 3 &&
    areaOf(area) > raster.width * Math.min(raster.height, raster.width * 2) * 0.04
    ? area
    : undefined;
}

/** macOS window buttons well inside the picture, with a photograph, gradient or strong colour round the window. */
export function windowOnWallpaper(raster: Raster, marks: Component[], text: Box[]): Box | undefined {
  const dots = marks.filter((part) => part.width >= 6 && part.width <= 32 && Math.abs(part.width - part.height) <= 2);
  const follows = (dot: Box, steps: number): boolean =>
    dots.some(
      (next) =>
        Math.abs(next.y - dot.y) <= 2 &&
        Math.abs(next.width - dot.width) <= 3 &&
        Math.abs((next.x - dot.x) / dot.width / steps - 1.6) < 0.3,
    );
  const close = dots.find((dot) => {
    const colour = colourAt(raster, middleX(dot), middleY(dot));
    return (
      isReddish(colour) &&
      saturation(colour) > 90 &&
      dot.x > raster.width * 0.07 &&
      dot.y > raster.height * 0.06 &&
      follows(dot, 1)
    );
  });
  if (
    !close ||
    text.filter((line) => bottomOf(line) < close.y - close.height * 2 && line.y > raster.height * 0.04).length > 1
  )
    return undefined;
  const margin = Array.from({ length: 40 }, (_, index) =>
    index % 2
      ? colourAt(raster, close.x * 0.15, (raster.height * index) / 40)
      : colourAt(raster, (raster.width * index) / 40, close.y * 0.3),
  );
  const shades = margin.map(brightness);
  return Math.max(...shades) - Math.min(...shades) > 28 || median(margin.map(saturation)) > 45 ? close : undefined;
}
