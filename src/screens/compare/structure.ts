import type { Box } from '../../../schemas/screen.js';
import { maxBy, median } from '../../support/lists.js';
import { type Raster } from '../decode.js';
import { Options, moveOf, type Difference, type Scene, type Shift } from './difference.js';

import { areaOf, clamped, scaled } from '../geometry.js';
import { Anchors } from './anchors.js';
import { compareByContent } from './by-content.js';
import { compareInPlace } from './in-place.js';
import { scaleOf } from './scale.js';
import { Side, sceneOf } from './scene.js';
import { pairLines } from './text.js';

export interface Comparison {
  differences: Difference[];
  /** Turns a box in the mock's pixels into one in the screenshot's own. */
  toApp: (box: Box) => Box;
}

const THEME_FLIP = 110;
const SAME_MOVE_PX = 4;
/** The share of the text that must be found, and of that the share that lies in place or moved as one. */
const LEAST_PAIRED = 0.7;
const LEAST_IN_PLACE = 0.85;

const SHADE_SAMPLES = 2000;
/** A prime, so that the samples fall on no one column. */
const SAMPLE_STRIDE = 7919;

function usualShade({ grey, width }: Raster, area: Box): number {
  const shadeAt = (place: number): number =>
    grey[(area.y + Math.floor(place / area.width)) * width + area.x + (place % area.width)] ?? 0;
  return median(Array.from({ length: SHADE_SAMPLES }, (_, index) => shadeAt((index * SAMPLE_STRIDE) % areaOf(area))));
}

/** A mock may be cropped to one card, so only the part of the screenshot that it covers counts. */
function wrongTheme(mock: Scene, app: Scene, shift: Shift): Difference | undefined {
  const canvasOf = ({ raster: { width, height } }: Scene): Box => ({ x: 0, y: 0, width, height });
  const covered = clamped({ ...canvasOf(mock), ...shift }, app.raster);
  const inApp = areaOf(covered) > 0 ? covered : canvasOf(app);
  const lighter = usualShade(app.raster, inApp) - usualShade(mock.raster, canvasOf(mock));
  if (Math.abs(lighter) <= THEME_FLIP) return undefined;
  const [is, was] = lighter > 0 ? ['light', 'dark'] : ['dark', 'light'];
  return { aspect: 'colours', level: 'fail', message: `the app is ${is} where the mock is ${was}: wrong theme` };
}

function liesInPlace(mock: Scene, app: Scene): boolean {
  if (Math.abs(mock.raster.width - app.raster.width) > SAME_MOVE_PX * 4) return false;
  let moves = pairLines(mock.lines, app.lines).map(moveOf);
  const paired = moves.length;
  if (paired < mock.lines.length * LEAST_PAIRED && mock.lines.length > 3) return false;
  const areAlike = (a: Shift, b: Shift): boolean => Math.max(Math.abs(a.x - b.x), Math.abs(a.y - b.y)) <= SAME_MOVE_PX;
  // A wider side bar moves all that is beside it by one amount, and what is centred there by half of that.
  for (let cause = 0; cause < 3; cause++) {
    const commonest = maxBy(moves, (move) => moves.filter((other) => areAlike(move, other)).length);
    moves = moves.filter((move) => commonest && !areAlike(move, commonest));
  }
  return moves.length <= paired * (1 - LEAST_IN_PLACE);
}

/** `unit` is how many of the mock picture's pixels make one of the mock's own, as when a PDF is drawn large. */
export async function compareStructure(
  mockSide: Side,
  appSide: Side,
  { unit, ...options }: Options & { unit: number },
): Promise<Comparison> {
  const factor = scaleOf(mockSide.reading, appSide.reading) / unit;
  const mock = await sceneOf(mockSide, 1 / unit, options.ignored);
  const app = await sceneOf(appSide, factor, options.ignored);
  const anchors = new Anchors(mock, app);
  const theme = wrongTheme(mock, app, anchors.shift);
  const none = { x: 0, y: 0 };
  const { differences, shift } = theme
    ? { differences: [theme], shift: none }
    : liesInPlace(mock, app)
      ? compareInPlace(mock, app, options)
      : { differences: compareByContent(mock, app, anchors, options), shift: none };
  return {
    differences: differences.sort((a, b) => Number(b.level === 'fail') - Number(a.level === 'fail')),
    toApp: (box) => scaled({ ...box, x: box.x + shift.x, y: box.y + shift.y }, 1 / factor),
  };
}
