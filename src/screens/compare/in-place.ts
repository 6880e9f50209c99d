import type { Box } from '../../../schemas/screen.js';
import { groupBy, median } from '../../support/lists.js';
import { listOf } from '../../support/words.js';
import { brightness, hexOf } from '../colour.js';
import { edgesOf } from '../components.js';
import { colourAt } from '../decode.js';
import { areaOf, around, bottomOf, grown, holdsMiddleOf, middleX, middleY, rightOf, sharedArea } from '../geometry.js';
import { type Region } from '../regions.js';
import { inWords, moveOf, Options, type Difference, type Pair, type Scene, type Shift } from './difference.js';
import { markDifferences } from './marks.js';
import { colourDifference, pairPanels, panelName, placeIn, sizeDifference } from './panels.js';
import { withPicturesWhole } from './pictures.js';
import { aligned, countOver, erase, excessOf } from './pixel-mask.js';
import { contentDifferences, pairLines, typeDifferences } from './text.js';

const FAINT = 7;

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

/** For pictures of one canvas whose content is mostly in place, so that pixels can be held against pixels. */
export function compareInPlace(
  mock: Scene,
  unaligned: Scene,
  { tolerance, ignored }: Options,
): { differences: Difference[]; shift: Shift } {
  const shift = commonShift(pairLines(mock.lines, unaligned.lines));
  const back = <T extends Box>(box: T): T => ({ ...box, x: box.x - shift.x, y: box.y - shift.y });
  const app: Scene = {
    raster: aligned(unaligned.raster, mock.raster, shift),
    lines: unaligned.lines.map(back),
    regions: unaligned.regions.map(back),
    scraps: unaligned.scraps.map(back),
    figures: unaligned.figures.map(back),
  };
  const size = mock.raster;
  const differences: Difference[] = [];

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
  return { shift, differences: withPicturesWhole(differences, mock, app) };
}
