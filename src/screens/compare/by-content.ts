import type { Box } from '../../../schemas/screen.js';
import { groupBy, maxBy, median, unique, uniqueBy } from '../../support/lists.js';
import { brightness, distance, hexOf } from '../colour.js';
import type { Line } from '../reading.js';
import { inWords, moveOf, Options, type Difference, type Pair, type Scene, type Shift } from './difference.js';

import { listOf, plural } from '../../support/words.js';
import { areaOf, around, bottomOf, holdsMiddleOf, sharedArea } from '../geometry.js';
import type { Region } from '../regions.js';
import type { Anchors } from './anchors.js';
import { textByContent } from './content.js';
import { panelName } from './panels.js';
import { isRewrapped } from './paragraphs.js';
import { picturesByContent } from './pictures.js';
import { changedFigures } from './text.js';

/** With less of the mock's text than this, the screenshot is of something else. */
const LEAST_SHARED_TEXT = 0.25;
const LEAST_FILL = 0.28;
const COLOUR_TOLERANCE = 40;
const INK_TOLERANCE = 110;
const THEME_FLIP = 110;
/** Lengths that differ by a smaller share are the same to the eye. */
const NOTICEABLE = 0.04;
const NOTICEABLE_TYPE = 0.12;
const SAME_SHAPE = 0.12;
const LEAST_MOVE_PX = 32;
const SAME_MOVE_PX = 24;

/** One finding for all the pairs that have one cause. */
function together(aspect: Difference['aspect'], group: Pair<Box>[], predicate: string): Difference {
  const names = unique(group.map(({ name }) => name));
  return {
    aspect,
    level: 'partial',
    message: `${listOf(names, 2)} ${names.length > 1 ? 'are' : 'is'} ${predicate}`,
    inMock: around(group.map(({ mock }) => mock)),
    inApp: around(group.map(({ app }) => app)),
  };
}

/** The solid panels round the same text, other than the page itself. */
function homesOf(mock: Scene, app: Scene, lines: Pair<Line>[]): Pair<Region>[] {
  const homeOf = (line: Line, { regions, raster }: Scene): Region | undefined => {
    const enclosing = regions.filter(
      (region) => sharedArea(region, line) === areaOf(line) && areaOf(region) > areaOf(line) * 1.5,
    );
    const home = maxBy(enclosing, (region) => -areaOf(region));
    const isSolid = home && home.pixels > areaOf(home) * LEAST_FILL;
    return isSolid &&
      home.width < raster.width - 24 &&
      home.height < raster.height - 24 &&
      bottomOf(home) < raster.height - 2
      ? home
      : undefined;
  };
  const textIn = (home: Region, side: 'mock' | 'app'): string =>
    lines
      .filter((pair) => holdsMiddleOf(home, pair[side]))
      .map(({ name }) => name)
      .join();
  const pairs = lines.flatMap((line) => {
    const [one, other] = [homeOf(line.mock, mock), homeOf(line.app, app)];
    return one && other && textIn(one, 'mock') === textIn(other, 'app')
      ? { name: panelName(one, mock), mock: one, app: other }
      : [];
  });
  return uniqueBy(pairs, ({ mock: home }) => home);
}

function sizes(panels: Pair<Region>[], tolerance: number): Difference[] {
  const changeOf = ({ mock, app }: Pair<Region>, side: 'width' | 'height'): number => {
    const change = Math.round(app[side] - mock[side]);
    return Math.abs(change) > Math.max(tolerance, mock[side] * NOTICEABLE) ? change : 0;
  };
  const resized = panels.filter((pair) => changeOf(pair, 'width') || changeOf(pair, 'height'));
  const kindOf = (pair: Pair<Region>): string =>
    [changeOf(pair, 'width'), changeOf(pair, 'height')]
      .map((change) => Math.sign(change) * Math.ceil(Math.abs(change) / 20))
      .join();
  return [...groupBy(resized, kindOf).values()].map((group) => {
    const [wider, taller] = (['width', 'height'] as const).map((side) =>
      Math.round(median(group.map((pair) => changeOf(pair, side)))),
    );
    const changes = [
      wider && `${Math.abs(wider)} px ${wider > 0 ? 'wider' : 'narrower'}`,
      taller && `${Math.abs(taller)} px ${taller > 0 ? 'taller' : 'shorter'}`,
    ];
    return together('sizing', group, changes.filter(Boolean).join(' and '));
  });
}

/** Both boxes hold the same words and nothing else: no icon, and no part of a neighbouring line. */
const isCleanPair = ({ mock, app }: Pair<Line>): boolean =>
  mock.text.replaceAll(' ', '') === app.text.replaceAll(' ', '') &&
  Math.abs(app.height / mock.height - app.width / mock.width) < SAME_SHAPE;

function colours(lines: Pair<Line>[]): Difference[] {
  const onOther = lines.filter(({ mock, app }) => distance(mock.background, app.background) > COLOUR_TOLERANCE);
  const inOther = lines.filter(
    (pair) =>
      !onOther.includes(pair) && isCleanPair(pair) && distance(pair.mock.colour, pair.app.colour) > INK_TOLERANCE,
  );
  const grouped = (pairs: Pair<Line>[], part: 'colour' | 'background', word: string): Difference[] =>
    [...groupBy(pairs, ({ app }) => app[part].map((channel) => channel >> 6).join()).values()].map((group) => {
      const [{ mock, app }] = group;
      const difference = together(
        'colours',
        group,
        `${word}${hexOf(app[part])}, and ${word}${hexOf(mock[part])} in the mock`,
      );
      const isFlipped = part === 'background' && Math.abs(brightness(app[part]) - brightness(mock[part])) > THEME_FLIP;
      return isFlipped && group.length > lines.length / 3
        ? { ...difference, level: 'fail', message: `${difference.message}: wrong theme` }
        : difference;
    });
  return [...grouped(onOther, 'background', 'on '), ...grouped(inOther, 'colour', '')];
}

function typeSizes(lines: Pair<Line>[]): Difference[] {
  const growthOf = ({ mock, app }: Pair<Line>): number => app.width / mock.width - 1;
  const resized = lines.filter((pair) => {
    const taller = (pair.app.height / pair.mock.height - 1) * Math.sign(growthOf(pair));
    return isCleanPair(pair) && Math.abs(growthOf(pair)) > NOTICEABLE_TYPE && taller > NOTICEABLE_TYPE / 2;
  });
  return [...groupBy(resized, (pair) => growthOf(pair) > 0)].map(([isLarger, group]) =>
    together(
      'typography',
      group,
      `about ${Math.round(Math.abs(median(group.map(growthOf))) * 100)}% ${isLarger ? 'larger' : 'smaller'}`,
    ),
  );
}

/** Moves against the rest of the content. Sideways ones count only on one canvas: a wider window spreads things out. */
function moves({ pairs, shift }: Anchors, isSameWidth: boolean, least: number): Difference[] {
  const ownMove = (pair: Pair<Line>): Shift => ({
    x: isSameWidth ? moveOf(pair).x - shift.x : 0,
    y: moveOf(pair).y - shift.y,
  });
  const lengthOf = ({ x, y }: Shift): number => Math.hypot(x, y);
  const groups: Pair<Line>[][] = [];
  for (const pair of pairs
    .filter((own) => (least >= LEAST_MOVE_PX || isCleanPair(own)) && lengthOf(ownMove(own)) > least)
    .sort((a, b) => a.mock.y - b.mock.y)) {
    const { x, y } = ownMove(pair);
    const group = groups.find(
      ([first = pair]) => lengthOf({ x: ownMove(first).x - x, y: ownMove(first).y - y }) < SAME_MOVE_PX,
    );
    if (group) group.push(pair);
    else groups.push([pair]);
  }
  return groups.map((group) => {
    const move = { x: median(group.map((pair) => ownMove(pair).x)), y: median(group.map((pair) => ownMove(pair).y)) };
    return together('layout', group, `about ${inWords(move, least / 2)}, against the rest`);
  });
}

/** For pictures of different viewports, or whose content has reflowed: things are found by what they are, then compared. */
export function compareByContent(mock: Scene, app: Scene, anchors: Anchors, { tolerance }: Options): Difference[] {
  const { pairs } = anchors;
  const shared = mock.lines.filter(
    (line) => pairs.some((pair) => pair.mock === line) || isRewrapped(line, mock.lines, app.lines),
  );
  if (shared.length < mock.lines.length * LEAST_SHARED_TEXT) {
    const message = `this is another screen: it has ${shared.length} of the mock's ${plural(mock.lines.length, 'line')} of text`;
    return [{ aspect: 'content', level: 'fail', message }];
  }
  const isSameWidth = mock.raster.width === app.raster.width;
  const far = moves(anchors, isSameWidth, LEAST_MOVE_PX);
  const differences = [
    ...textByContent(mock, app, anchors),
    ...pairs.flatMap(changedFigures),
    ...picturesByContent(mock, app, anchors),
    ...colours(pairs),
    ...sizes(homesOf(mock, app, pairs), tolerance),
    ...typeSizes(pairs),
    ...far,
  ];
  const extentOf = ({ inMock, inApp: box = inMock }: Difference): number => (box ? areaOf(box) : 0);
  const found = differences.length > 0 ? differences : moves(anchors, isSameWidth, tolerance);
  return found.sort((a, b) => extentOf(b) - extentOf(a));
}
