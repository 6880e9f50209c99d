import type { Box } from '../../schemas/screen.js';
import { round } from '../support/words.js';
import { distance, isReddish, saturation } from './colour.js';
import { componentsWhere, edgesOf } from './components.js';
import { colourAt, type Raster } from './decode.js';
import { areaOf, around, bottomOf, clamped, grown, holdsMiddleOf, middleX, rightOf, scaled } from './geometry.js';
import type { Figure } from './reading.js';
import { regionsOf } from './regions.js';
import { isRule } from './shapes.js';

const FAINT_EDGE = 6;
const CELL = 8;
const MOST_FIGURES = 80;
const SMALLEST_RING = 12;
const LARGEST_RING = 240;
const FAINT_INK = 9;
const SECTORS = 12;
/** The share of a ring's ink that must lie in its band. */
const IN_BAND = 0.97;
const VIVID = 90;

/** How uneven a ring is, or undefined if the ink does not lie in one. */
function ringOf(raster: Raster, box: Box): number | undefined {
  if (Math.max(box.width, box.height) > LARGEST_RING) return undefined;
  const paper = colourAt(raster, box.x - 2, box.y - 2);
  const inked: (Box & { strength: number })[] = [];
  for (let y = box.y; y < bottomOf(box); y++) {
    for (let x = box.x; x < rightOf(box); x++) {
      const strength = distance(colourAt(raster, x, y), paper);
      if (strength > FAINT_INK) inked.push({ x, y, width: 1, height: 1, strength });
    }
  }
  const tight = around(inked);
  const radius = Math.max(tight.width, tight.height) / 2;
  if (inked.length < 20 || radius * 2 < SMALLEST_RING || Math.min(tight.width, tight.height) < radius * 0.4)
    return undefined;
  // An open arc's box may stop short of its circle on any side.
  const centres = [tight.x + radius, rightOf(tight) - radius].flatMap((x) =>
    [tight.y + radius, bottomOf(tight) - radius].map((y) => ({ x, y })),
  );
  const centre = centres.find(({ x, y }) => {
    const reach = inked.map((dot) => Math.hypot(dot.x + 0.5 - x, dot.y + 0.5 - y) / radius);
    return reach.filter((share) => share > 0.38 && share < 1.12).length > reach.length * IN_BAND;
  });
  if (!centre) return undefined;
  const strengths = new Array<number>(SECTORS).fill(0);
  for (const { x, y, strength } of inked) {
    const sector = Math.floor((Math.atan2(y - centre.y, x - centre.x) / Math.PI + 1) * (SECTORS / 2)) % SECTORS;
    strengths[sector] = Math.max(strengths[sector] ?? 0, strength);
  }
  return round(1 - Math.min(...strengths) / Math.max(...strengths), 2);
}

function tintOf(raster: Raster, box: Box): Pick<Figure, 'isRed' | 'isGrey'> {
  const step = Math.max(1, Math.floor(Math.max(box.width, box.height) / 24));
  let [red, coloured] = [0, 0];
  for (let y = box.y; y < bottomOf(box); y += step) {
    for (let x = box.x; x < rightOf(box); x += step) {
      const colour = colourAt(raster, x, y);
      if (saturation(colour) < VIVID) continue;
      coloured++;
      if (isReddish(colour)) red++;
    }
  }
  return { isRed: red > 8 && red > coloured * 0.8, isGrey: coloured === 0 };
}

/** What is drawn besides text and the edges of panels, however faintly. Largest first. */
export function figuresIn(raster: Raster, half: Raster, text: Box[]): Figure[] {
  const [across, down] = [Math.ceil(raster.width / CELL), Math.ceil(raster.height / CELL)];
  const cells = new Uint8Array(across * down);
  const letters = text.map((line) => grown(line, 4));
  for (const part of componentsWhere(half.width, half.height, edgesOf(half, FAINT_EDGE))) {
    const box = scaled(part, 2);
    if (part.pixels < 4 || isRule({ ...part, ...box, pixels: part.pixels * 1.2 })) continue;
    if (letters.some((line) => holdsMiddleOf(line, box) && box.height < line.height * 3)) continue;
    const [left, right] = [Math.floor(box.x / CELL), Math.ceil(rightOf(box) / CELL)];
    for (let row = Math.floor(box.y / CELL); row < bottomOf(box) / CELL; row++)
      cells.fill(1, row * across + left, row * across + right);
  }
  return componentsWhere(across, down, cells)
    .map((piece) => clamped(scaled(piece, CELL), raster))
    .sort((a, b) => areaOf(b) - areaOf(a))
    .slice(0, MOST_FIGURES)
    .map((box) => ({ ...box, ...tintOf(raster, box), ring: ringOf(raster, box) }));
}

const MOST_BLOCKS = 80;
const LEAST_FILL = 0.86;
const MOST_GREY_SATURATION = 36;
const BLOCK_CONTRAST = { least: 4, most: 70 };

export function greyBlocksIn(raster: Raster, half: Raster, text: Box[]): Box[] {
  return regionsOf(half, 3)
    .map((region) => ({ box: scaled(region, 2), colour: region.colour, fill: region.pixels / areaOf(region) }))
    .filter(({ box, colour, fill }) => {
      if (fill < LEAST_FILL || box.width < 24 || saturation(colour) > MOST_GREY_SATURATION) return false;
      const contrasts = [box.y - 4, bottomOf(box) + 3].map((y) => distance(colourAt(raster, middleX(box), y), colour));
      const standsOut = contrasts.every((step) => step >= BLOCK_CONTRAST.least && step < BLOCK_CONTRAST.most);
      return standsOut && !text.some((line) => holdsMiddleOf(box, line));
    })
    .slice(0, MOST_BLOCKS)
    .map(({ box }) => box);
}
