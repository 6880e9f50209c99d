import { median } from '../../support/lists.js';
import { distance, type Colour } from '../colour.js';
import { colourAt, type Raster } from '../decode.js';
import { areaOf, bottomOf, rightOf } from '../geometry.js';
import type { Region } from '../regions.js';

/** JPEG disturbs the block of pixels that an edge runs through. */
const BLOCK = 8;
/** Places along a side, clear of its rounded corners. */
const ALONG = [0.3, 0.4, 0.5, 0.6, 0.7];
const LEAST_CONTRAST = 12;

/** The colour at a share of a side's length, so many pixels outside it. */
type Beyond = (share: number, steps: number) => Colour;

function reachOf(beyond: Beyond, room: number): number {
  const farthest = Math.min(room, BLOCK + 1);
  const reaches = ALONG.map((share) => {
    const [inside, outside] = [beyond(share, 0), beyond(share, farthest)];
    if (distance(inside, outside) < LEAST_CONTRAST) return 0;
    const isInside = (colour: Colour): boolean => distance(colour, inside) * 2 < distance(colour, outside);
    let steps = 0;
    while (steps < farthest && isInside(beyond(share, steps + 1))) steps++;
    return steps;
  });
  return median(reaches);
}

/** In a JPEG, an area of one colour ends short of the panel that it fills. This takes it out to the panel's edges. */
export function withTrueEdges(raster: Raster, region: Region): Region {
  const { x, y, width, height } = region;
  const [right, bottom] = [rightOf(region) - 1, bottomOf(region) - 1];
  const column = (share: number): number => x + Math.floor(width * share);
  const row = (share: number): number => y + Math.floor(height * share);
  const toLeft = reachOf((share, steps) => colourAt(raster, x - steps, row(share)), x);
  const toTop = reachOf((share, steps) => colourAt(raster, column(share), y - steps), y);
  const toRight = reachOf((share, steps) => colourAt(raster, right + steps, row(share)), raster.width - 1 - right);
  const toBottom = reachOf(
    (share, steps) => colourAt(raster, column(share), bottom + steps),
    raster.height - 1 - bottom,
  );
  const box = { x: x - toLeft, y: y - toTop, width: width + toLeft + toRight, height: height + toTop + toBottom };
  return { ...region, ...box, pixels: region.pixels + areaOf(box) - areaOf(region) };
}
