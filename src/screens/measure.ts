import type { Box } from '../../schemas/screen.js';
import { hashOf } from '../support/hash.js';
import { sum } from '../support/lists.js';
import { round } from '../support/words.js';
import { componentsWhere, edgesOf } from './components.js';
import { colourAt, decodePicture, sizeOf, type Raster } from './decode.js';
import { brokenImagesIn, dockIn, hasGiantIcon } from './emblems.js';
import { figuresIn, greyBlocksIn } from './figures.js';
import { areaOf, scaled, sharedArea } from './geometry.js';
import type { Line, Reading } from './reading.js';
import { halved } from './regions.js';
import { contentOf, windowOnWallpaper } from './shapes.js';
import { findLines, standsOnPlain } from './text/find-lines.js';
import { LEGIBLE } from './text/known-lines.js';
import { openingOf, runningProse } from './text/prose.js';
import { cutOut } from './text/strip.js';

/** `state` passes over text that cannot tell the screen's state; `whole` reads it all; `careful` does so to the letter. */
export type Depth = 'state' | 'whole' | 'careful';

const EDGE = 18;
const MOST_PIXELS = 24_000_000;
const MOST_LINES = 2500;
const MOST_LINES_AROUND_GIANT = 4;
const MOST_LINES_AROUND_SHAPES = 90;

/** Pictures this wide are at 2x or more, so their text is still legible at half size. Tiny ones are enlarged. */
function workingWidth(width: number, height: number): number {
  const wanted = width >= 2600 ? Math.max(1440, width / 2) : width < 300 ? width * 2 : width;
  return Math.max(1, Math.round(Math.min(wanted, Math.sqrt((MOST_PIXELS * width) / height))));
}

async function readLines(raster: Raster, boxes: Box[], depth: Depth): Promise<Line[]> {
  if (boxes.length === 0) return [];
  const { recognise } = await import('./text/recognise.js');
  const wholes = boxes.map((box) => cutOut(raster, box));
  const cuttings = depth === 'state' ? wholes.map((cutting) => openingOf(cutting, boxes.length)) : wholes;
  const texts = await recognise(cuttings, depth === 'careful');
  return cuttings.flatMap(({ colour, background, ink }, index) => {
    const [box, read] = [boxes[index], texts[index]];
    const density = round(ink.reduce((total, value) => total + value, 0) / 255 / ink.length, 3);
    return box && read
      ? {
          ...box,
          text: read.text,
          confidence: round(read.confidence, 2),
          colour,
          background,
          density,
          isCutShort: cuttings[index] !== wholes[index] || undefined,
        }
      : [];
  });
}

const skippedLine = (box: Box): Line => ({
  ...box,
  text: '',
  confidence: 1,
  colour: [0, 0, 0],
  background: [255, 255, 255],
  density: 0,
  isSkipped: true,
});

/** Measures one picture: its text, and the shapes that tell a state without text. */
export async function measure(bytes: Buffer, depth: Depth): Promise<Reading> {
  const { width, height } = await sizeOf(bytes);
  const target = workingWidth(width, height);
  const raster = await decodePicture(bytes, target === width ? undefined : target);
  const edges = edgesOf(raster, EDGE);
  const marks = componentsWhere(raster.width, raster.height, edges);
  const { boxes, busy } = findLines(raster, edges, marks);
  const wanted = (
    busy
      ? boxes.filter((box) => box.width > box.height * 1.8 && box.height >= 8 && standsOnPlain(raster, box, 0.92))
      : boxes
  )
    .sort((a, b) => b.height - a.height)
    .slice(0, MOST_LINES);
  const skipped = depth === 'state' ? runningProse(wanted) : new Set<Box>();
  const read = await readLines(
    raster,
    wanted.filter((box) => !skipped.has(box)),
    depth,
  );
  const lines = [...read, ...[...skipped].map(skippedLine)];
  // Widely spaced letters, and text over a pattern, escape the search by edges.
  if (busy || depth === 'careful') {
    const { detectLines } = await import('./text/detect-lines.js');
    const readWithin = (box: Box): Line[] =>
      lines.filter((line) => line.confidence >= LEGIBLE && sharedArea(line, box) > 0);
    const isNew = (box: Box): boolean => sum(readWithin(box).map((line) => sharedArea(line, box))) < areaOf(box) * 0.25;
    lines.push(...(await readLines(raster, (await detectLines(raster)).filter(isNew), depth)));
  }
  const text = lines.filter((line) => line.confidence >= LEGIBLE && (line.text.length > 1 || line.isSkipped));
  // A screen full of text or photographs is not loading.
  const half = text.length <= MOST_LINES_AROUND_SHAPES && !busy ? halved(raster) : undefined;
  const restore = (box?: Box): Box | undefined => box && scaled(box, width / raster.width);
  const restoreAll = <T extends Box>(boxes?: T[]): T[] | undefined =>
    boxes?.map((box) => ({ ...box, ...restore(box) }));
  return {
    width,
    height,
    pixelHash: hashOf(raster.rgb),
    lines: lines
      .filter((line) => line.confidence >= LEGIBLE || (!busy && line.width > line.height * 2.5))
      .map((line) => ({ ...line, ...restore(line) }))
      .sort((a, b) => a.y - b.y || a.x - b.x),
    content: restore(contentOf(raster, marks)),
    paper: colourAt(raster, raster.width * 0.6, raster.height * 0.6),
    figures: restoreAll(half && figuresIn(raster, half, text)),
    greyBlocks: restoreAll(half && greyBlocksIn(raster, half, text)),
    brokenImages: restoreAll(brokenImagesIn(raster)),
    hasGiantIcon: text.length <= MOST_LINES_AROUND_GIANT && hasGiantIcon(raster),
    dock: restore(dockIn(raster)),
    windowOnWallpaper: restore(windowOnWallpaper(raster, marks, text)),
  };
}
