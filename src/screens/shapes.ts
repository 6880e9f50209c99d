import type { Box } from '../../schemas/screen.js';
import { median } from '../support/lists.js';
import { brightness, isReddish, saturation } from './colour.js';
import { type Component } from './components.js';
import { colourAt, type Raster } from './decode.js';
import { around, bottomOf, holdsMiddleOf, middleX, middleY } from './geometry.js';

// What can be told from pixels alone.

export const isRule = (part: Component): boolean =>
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

/** macOS window buttons well inside the picture, with a photograph, gradient or strong colour round the window. */
export function windowOnWallpaper(raster: Raster, marks: Component[], text: Box[]): Box | undefined {
  const dots = marks.filter((part) => part.width >= 6 && part.width <= 32 && Math.abs(part.width - part.height) <= 2);
  const isAlong = (dot: Box, next: Box, steps: number): boolean =>
    Math.abs(next.y - dot.y) <= 2 &&
    Math.abs(next.width - dot.width) <= 3 &&
    Math.abs((next.x - dot.x) / dot.width / steps - 1.6) < 0.3;
  const follows = (dot: Box, steps: number): boolean => dots.some((next) => isAlong(dot, next, steps));
  const isSolid = (dot: Box): boolean =>
    [-0.25, 0.25].every((off) =>
      isReddish(colourAt(raster, middleX(dot) + dot.width * off, middleY(dot) + dot.height * off)),
    ) && !isReddish(colourAt(raster, dot.x - 2, dot.y - 2));
  // Amber and green, or grey where the window cannot be minimised or zoomed.
  const hasFellows = (dot: Box): boolean => {
    const [second, third] = [1, 2]
      .map((steps) => dots.find((next) => isAlong(dot, next, steps)))
      .map((next) => next && colourAt(raster, middleX(next), middleY(next)));
    const isAmber = second && (saturation(second) < 30 || (second[1] > second[2] + 80 && second[0] > second[1]));
    return Boolean(isAmber && (!third || saturation(third) < 30 || third[1] > third[0]));
  };
  const close = dots.find((dot) => {
    const colour = colourAt(raster, middleX(dot), middleY(dot));
    return (
      isReddish(colour) &&
      saturation(colour) > 90 &&
      dot.x > raster.width * 0.07 &&
      dot.y > raster.height * 0.06 &&
      // The letters of a red wordmark stand in a row too.
      !text.some((line) => holdsMiddleOf(line, dot) && line.x < dot.x - dot.width) &&
      isSolid(dot) &&
      hasFellows(dot) &&
      // A longer row is a palette.
      !follows(dot, 3) &&
      !follows(dot, -1)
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
