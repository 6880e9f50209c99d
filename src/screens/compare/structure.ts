import type { Box } from '../../../schemas/screen.js';
import { groupBy, median } from '../../support/lists.js';
import { listOf } from '../../support/words.js';
import { brightness, hexOf } from '../colour.js';
import { edgesOf } from '../components.js';
import { colourAt, decodePicture, type Raster } from '../decode.js';
import {
  areaOf,
  around,
  bottomOf,
  grown,
  holdsMiddleOf,
  middleX,
  middleY,
  rightOf,
  scaled,
  sharedArea,
} from '../geometry.js';
import type { Reading } from '../reading.js';
import { regionsOf, type Region } from '../regions.js';
import { LEGIBLE } from '../text/known-lines.js';
import { inWords, moveOf, type Difference, type Pair, type Scene, type Shift } from './difference.js';
import { markDifferences } from './marks.js';
import { colourDifference, pairPanels, panelName, placeIn, sizeDifference } from './panels.js';
import { aligned, countOver, erase, excessOf } from './pixel-mask.js';
import { contentDifferences, pairLines, typeDifferences } from './text.js';

export interface Side {
  bytes: Buffer;
  reading: Reading;
}

const FAINT = 7;
const MOST_PANELS = 400;

async function sceneOf({ bytes, reading }: Side, factor: number, ignored: Box[]): Promise<Scene> {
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
    .map((region) => ({ ...region, ...scaled(region, factor), pixels: region.pixels * factor ** 2 }))
    .filter(
      (region) =>
        region.pixels > Math.max(300, areaOf(region) * 0.12) &&
        !lines.some((line) => holdsMiddleOf(line, region) && region.height <= line.height),
    );
  const counts = (box: Box): boolean =>
    !ignored.some((area) => holdsMiddleOf(area, box) && areaOf(box) <= areaOf(area) * 1.5);
  return {
    raster,
    lines: lines.filter(counts),
    regions: regions
      .filter(counts)
      .sort((a, b) => b.pixels - a.pixels)
      .slice(0, MOST_PANELS),
  };
}

/** How many of the mock's pixels one of the screenshot's is: by width if the shapes agree, else by the size of their text. */
function scaleOf(mock: Reading, app: Reading): number {
  const byWidth = mock.width / app.width;
  const ratios = pairLines(mock.lines, app.lines)
    .filter((pair) => pair.mock.text.length > 4)
    .map((pair) => pair.mock.width / pair.app.width);
  if (ratios.length < 3 || Math.abs((app.height * byWidth) / mock.height - 1) < 0.005) return byWidth;
  const byText = median(ratios);
  return [1, 0.5, 2, 1 / 3, 3, 1.5, 2 / 3].find((usual) => Math.abs(byText / usual - 1) < 0.12) ?? byWidth;
}

/** The shift that nearly all text shares, such as a title bar gives. One that only part shares is a difference. */
function commonShift(pairs: Pair<Box>[]): Shift {
  const moves = pairs.map(moveOf);
  const along = (axis: 'x' | 'y'): number => {
    const usual = Math.round(median(moves.map((move) => move[axis])));
    return moves.filter((move) => Math.abs(move[axis] - usual) <= 2).length >= moves.length * 0.9 ? usual : 0;
  };
  return { x: along('x'), y: along('y') };
}

function moveDifferences(pairs: Pair<Box>[], tolerance: number, slack: (pair: Pair<Box>) => number): Difference[] {
  const moved = pairs
    .map((pair) => ({ pair, move: moveOf(pair) }))
    .filter(({ pair, move }) => Math.abs(move.x) > tolerance + slack(pair) || Math.abs(move.y) > tolerance);
  return [...groupBy(moved, ({ move }) => `${Math.round(move.x / 6)} ${Math.round(move.y / 6)}`).values()].map(
    (group) => {
      const names = [...new Set(group.map(({ pair }) => pair.name))];
      const move = { x: median(group.map((entry) => entry.move.x)), y: median(group.map((entry) => entry.move.y)) };
      return {
        aspect: 'layout',
        level: 'partial',
        message: `${listOf(names, 2)} ${names.length > 1 ? 'are' : 'is'} ${inWords(move, 2)}`,
        inMock: around(group.map(({ pair }) => pair.mock)),
        inApp: around(group.map(({ pair }) => pair.app)),
      };
    },
  );
}

const usualShade = ({ grey }: Raster): number =>
  median(Array.from({ length: 2000 }, (_, index) => grey[Math.floor((index * 7919) % grey.length)] ?? 0));

export interface Comparison {
  differences: Difference[];
  /** Turns a box in the mock's pixels into one in the screenshot's own. */
  toApp: (box: Box) => Box;
}

/** `unit` is how many of the mock picture's pixels make one of the mock's own, as when a PDF is drawn large. */
export async function compareStructure(
  mockSide: Side,
  appSide: Side,
  { tolerance, ignored, unit }: { tolerance: number; ignored: Box[]; unit: number },
): Promise<Comparison> {
  const factor = scaleOf(mockSide.reading, appSide.reading) / unit;
  const [mock, unaligned] = [await sceneOf(mockSide, 1 / unit, ignored), await sceneOf(appSide, factor, ignored)];
  const shift = commonShift(pairLines(mock.lines, unaligned.lines));
  const back = <T extends Box>(box: T): T => ({ ...box, x: box.x - shift.x, y: box.y - shift.y });
  const app: Scene = {
    raster: aligned(unaligned.raster, mock.raster, shift),
    lines: unaligned.lines.map(back),
    regions: unaligned.regions.map(back),
  };
  const toApp = (box: Box): Box => scaled({ ...box, x: box.x + shift.x, y: box.y + shift.y }, 1 / factor);
  const size = mock.raster;
  const differences: Difference[] = [];

  const [mockShade, appShade] = [usualShade(mock.raster), usualShade(app.raster)];
  if (Math.abs(mockShade - appShade) > 110)
    return {
      toApp,
      differences: [
        {
          aspect: 'colours',
          level: 'fail',
          message: `the app is ${appShade > mockShade ? 'light' : 'dark'} where the mock is ${appShade > mockShade ? 'dark' : 'light'}: wrong theme`,
        },
      ],
    };
  const spare = { x: unaligned.raster.width - size.width, y: unaligned.raster.height - size.height };
  const unexplained = inWords(
    {
      x: Math.abs(shift.x) - Math.abs(spare.x) > 0 ? shift.x : 0,
      y: Math.abs(shift.y) - Math.abs(spare.y) > 0 ? shift.y : 0,
    },
    tolerance,
  );
  if (unexplained) differences.push({ aspect: 'layout', level: 'partial', message: `everything is ${unexplained}` });

  // Reading and segmenting both err, so a difference counts only where the pixels differ too.
  const masks = {
    mock: excessOf(mock.raster, app.raster, Math.round(tolerance)),
    app: excessOf(app.raster, mock.raster, Math.round(tolerance)),
  };
  const tight = { mock: excessOf(mock.raster, app.raster, 1), app: excessOf(app.raster, mock.raster, 1) };
  const clear = (box: Box): void => [masks.mock, masks.app].forEach((mask) => erase(mask, size, box));
  const looksSame = (box: Box): boolean =>
    countOver(tight.mock, size, box, 60) + countOver(tight.app, size, box, 60) < areaOf(box) * 0.004;
  const differs = (box: Box, least = 12): boolean =>
    countOver(masks.mock, size, grown(box, 3), FAINT) + countOver(masks.app, size, grown(box, 3), FAINT) >= least;
  ignored.forEach(clear);

  const lines = pairLines(mock.lines, app.lines);
  const placeOf = (box: Box): string => placeIn(mock, box);
  const edges = [mock.raster, app.raster].map((raster) => edgesOf(raster, 40));
  const isUnreadThere = (line: Box): boolean => {
    const [inMock = 0, inApp = 0] = edges.map((mask) => countOver(mask, size, grown(line, 2), 0));
    return (
      Math.min(inMock, inApp) > Math.max(inMock, inApp) * 0.6 &&
      ![...mock.lines, ...app.lines].some((other) => other !== line && sharedArea(other, line) > 0)
    );
  };
  const unpaired = {
    mock: mock.lines.filter((line) => !lines.some((pair) => pair.mock === line)),
    app: app.lines.filter((line) => !lines.some((pair) => pair.app === line)),
  };
  const content = contentDifferences(
    { ...unpaired, placeOf, looksSame: (line) => looksSame(line) || isUnreadThere(line) },
    mock.lines,
    app.lines,
  );
  const changedLines = lines.filter((pair) => !looksSame(around([pair.mock, pair.app])));
  for (const line of [...mock.lines, ...app.lines]) clear(grown(line, line.height * 0.6, 4));

  const panels = pairPanels(mock, app, lines);
  const changedPanels = panels.filter((pair) => differs(around([pair.mock, pair.app])));
  const fontSlack = (box: Box): number =>
    Math.max(
      0,
      ...lines
        .filter((pair) => Math.abs(middleY(pair.mock) - middleY(box)) < box.height)
        .map((pair) => Math.abs(pair.app.width - pair.mock.width)),
    ) * (box.height < 80 ? 2 : 0);
  // A panel that reaches the picture's edge grows with the window and loses what the alignment shifts out.
  const edgeSlack = (box: Box): number => (box.width > size.width * 0.5 ? Math.abs(spare.x) + Math.abs(shift.x) : 0);
  // An edge that really moved leaves a band of differing pixels along its length.
  const hasMovedEdge = ({ mock: one, app: other }: Pair<Box>): boolean => {
    const whole = around([one, other]);
    const across = (a: number, b: number): Box => ({ ...whole, x: Math.min(a, b), width: Math.abs(a - b) });
    const down = (a: number, b: number): Box => ({ ...whole, y: Math.min(a, b), height: Math.abs(a - b) });
    const bands = [
      across(one.x, other.x),
      across(rightOf(one), rightOf(other)),
      down(one.y, other.y),
      down(bottomOf(one), bottomOf(other)),
    ];
    return bands.some(
      (band, index) =>
        (index < 2 ? band.width : band.height) > tolerance &&
        differs(band, (index < 2 ? whole.height : whole.width) * 0.6),
    );
  };
  const resized = changedPanels.filter(hasMovedEdge).flatMap((pair) =>
    sizeDifference(
      {
        ...pair,
        app:
          pair.mock.height > size.height * 0.7 &&
          Math.abs(pair.app.height - pair.mock.height - spare.y) <= Math.abs(shift.y) + tolerance
            ? { ...pair.app, height: pair.mock.height }
            : pair.app,
      },
      tolerance,
      fontSlack(pair.mock) + edgeSlack(pair.mock),
    ),
  );
  const sizing = resized.sort((a, b) => Number(/^main|^the/.test(a.message)) - Number(/^main|^the/.test(b.message)));
  const colours = changedPanels.flatMap((pair) => colourDifference(pair, mock));

  const alone = (own: Scene, side: 'mock' | 'app'): Region[] =>
    own.regions.filter(
      (region) =>
        !panels.some((pair) => pair[side] === region) &&
        differs(region, region.pixels * 0.3) &&
        !content.some((entry) =>
          [entry.inMock, entry.inApp].some(
            (box) => box && holdsMiddleOf(region, box) && areaOf(region) < areaOf(box) * 40,
          ),
        ),
    );
  const lostPanels = alone(mock, 'mock').map((region): Difference => {
    const keepsText = lines.some((pair) => holdsMiddleOf(region, pair.mock));
    const there = colourAt(app.raster, middleX(region), region.y + 4);
    const flipped = Math.abs(brightness(there) - brightness(region.colour)) > 110 && keepsText;
    const message = keepsText
      ? `${panelName(region, mock)} has lost its ${hexOf(region.colour)} background`
      : `${panelName(region, mock)} is missing from ${placeOf(region)}`;
    return {
      aspect: keepsText ? 'colours' : 'components',
      level: keepsText && !(flipped && areaOf(region) > size.width * size.height * 0.015) ? 'partial' : 'fail',
      message,
      inMock: region,
    };
  });
  const addedPanels = alone(app, 'app').flatMap((region): Difference[] => {
    const under = { ...region, colour: colourAt(mock.raster, middleX(region), region.y + 4) };
    const themed = colourDifference({ name: panelName(region, app), mock: under, app: region }, mock).filter(
      ({ level }) => level === 'fail',
    );
    return themed.length > 0
      ? themed
      : [
          {
            aspect: 'components',
            level: 'partial',
            message: `${panelName(region, app)} is not in the mock`,
            inApp: region,
          },
        ];
  });

  const moves = moveDifferences(
    [
      ...changedLines,
      ...changedPanels.filter(
        (pair) => hasMovedEdge(pair) && !lines.some((line) => holdsMiddleOf(pair.mock, line.mock)),
      ),
    ],
    tolerance,
    (pair) => fontSlack(pair.mock),
  );
  differences.push(
    ...content,
    ...colours,
    ...lostPanels,
    ...addedPanels,
    ...sizing,
    ...moves,
    ...changedLines.flatMap(typeDifferences),
  );
  for (const { inMock, inApp, aspect } of differences)
    for (const box of [inMock, inApp])
      if (box && (aspect !== 'layout' || areaOf(box) < size.width * size.height * 0.05))
        clear(grown(box, aspect === 'components' ? 24 : 6));
  for (const pair of changedPanels)
    if (pair.mock.height < 80)
      [pair.mock, pair.app]
        .filter((box) => lines.some((line) => holdsMiddleOf(box, line.app)))
        .forEach((box) => clear(grown(box, 4)));
  differences.push(...markDifferences(mock.raster, app.raster, masks, placeOf));
  return { toApp, differences: differences.sort((a, b) => Number(b.level === 'fail') - Number(a.level === 'fail')) };
}
