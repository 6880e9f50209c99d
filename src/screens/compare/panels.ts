import type { Box } from '../../../schemas/screen.js';
import { maxBy } from '../../support/lists.js';
import { brightness, distance, hexOf } from '../colour.js';
import { areaOf, bottomOf, holdsMiddleOf, rightOf, sharedArea } from '../geometry.js';
import type { Line } from '../reading.js';
import type { Region } from '../regions.js';
import { quoted, type Difference, type Pair, type Scene } from './difference.js';

const COLOUR_TOLERANCE = 28;
const THEME_FLIP = 110;

/** "the sidebar", "the toolbar": a panel along one edge. */
function edgeName(box: Box, { width, height }: Scene['raster']): string | undefined {
  const [atLeft, atRight, atTop, atBottom] = [
    box.x < 12,
    rightOf(box) > width - 12,
    box.y < 12,
    bottomOf(box) > height - 12,
  ];
  if (box.height > height * 0.7 && box.width < width * 0.42 && (atLeft || atRight))
    return atLeft ? 'sidebar' : 'right sidebar';
  if (box.width > width * 0.55 && box.height < height * 0.22 && (atTop || atBottom))
    return atTop ? 'toolbar' : 'footer';
  return areaOf(box) > width * height * 0.45 ? 'main area' : undefined;
}

export function placeIn({ regions, raster }: Scene, box: Box): string {
  const panel = maxBy(
    regions.filter((region) => holdsMiddleOf(region, box) && edgeName(region, raster)),
    (region) => -areaOf(region),
  );
  const name = panel && edgeName(panel, raster);
  return `the ${name && name !== 'main area' ? name : bottomOf(box) < raster.height * 0.14 ? 'toolbar' : 'main area'}`;
}

export function panelName(region: Region, { lines, raster }: Scene): string {
  const inside = lines.filter((line) => holdsMiddleOf(region, line));
  const [first] = inside;
  if (!first)
    return (
      edgeName(region, raster) ??
      `the ${Math.round(region.width)}×${Math.round(region.height)} px ${hexOf(region.colour)} element at ${Math.round(region.x)},${Math.round(region.y)}`
    );
  return (
    edgeName(region, raster) ??
    (inside.length === 1 && region.height < first.height * 4
      ? `the ${quoted(first.text)} control`
      : `the panel with ${quoted(first.text)}`)
  );
}

/** Panels are the same when they hold the same text or fill much the same space. */
export function pairPanels(mock: Scene, app: Scene, lines: Pair<Line>[]): Pair<Region>[] {
  const homeOf = (line: Line, regions: Region[]): Region | undefined =>
    maxBy(
      regions.filter((region) => holdsMiddleOf(region, line) && region.width >= line.width),
      (region) => -areaOf(region),
    );
  const homes = lines.map((pair) => [homeOf(pair.mock, mock.regions), homeOf(pair.app, app.regions)]);
  const candidates = mock.regions.flatMap((one) =>
    app.regions.flatMap((other) => {
      const overlap = sharedArea(one, other) / (areaOf(one) + areaOf(other) - sharedArea(one, other));
      const likeSize = Math.min(areaOf(one), areaOf(other)) / Math.max(areaOf(one), areaOf(other));
      const sharesText = likeSize > 0.3 && homes.some(([first, second]) => first === one && second === other);
      const isTwin =
        Math.abs(one.width - other.width) <= 4 &&
        Math.abs(one.height - other.height) <= 4 &&
        distance(one.colour, other.colour) < 12;
      const score =
        overlap + (sharesText ? 1 : 0) + (isTwin ? 0.5 - Math.hypot(one.x - other.x, one.y - other.y) / 1e4 : 0);
      return score > 0.45 ? { one, other, score } : [];
    }),
  );
  const taken = new Set<Region>();
  return candidates
    .sort((a, b) => b.score - a.score)
    .flatMap(({ one, other }) => {
      if (taken.has(one) || taken.has(other)) return [];
      taken.add(one).add(other);
      return { name: panelName(one, mock), mock: one, app: other };
    });
}

export function colourDifference({ name, mock, app }: Pair<Region>, { raster }: Scene): Difference[] {
  if (distance(mock.colour, app.colour) <= COLOUR_TOLERANCE) return [];
  const lighter = brightness(app.colour) - brightness(mock.colour);
  const isWrongTheme = Math.abs(lighter) > THEME_FLIP && areaOf(mock) > raster.width * raster.height * 0.015;
  const shade = brightness(app.colour) > 240 ? 'white' : lighter > 0 ? 'light' : 'dark';
  const message = isWrongTheme
    ? `${name} is ${shade} (${hexOf(app.colour)}) where the mock is ${lighter > 0 ? 'dark' : 'light'} (${hexOf(mock.colour)}): wrong theme`
    : `${name} is ${hexOf(app.colour)}, and ${hexOf(mock.colour)} in the mock`;
  return [{ aspect: 'colours', level: isWrongTheme ? 'fail' : 'partial', message, inMock: mock, inApp: app }];
}

/** `slack` is added to the tolerance for width, since a control grows with its caption's font. */
export function sizeDifference({ name, mock, app }: Pair<Region>, tolerance: number, slack: number): Difference[] {
  const [wider, taller] = [Math.round(app.width - mock.width), Math.round(app.height - mock.height)];
  const changes = [
    Math.abs(wider) > tolerance + slack && `${Math.abs(wider)} px ${wider > 0 ? 'wider' : 'narrower'}`,
    Math.abs(taller) > tolerance && `${Math.abs(taller)} px ${taller > 0 ? 'taller' : 'shorter'}`,
  ].filter(Boolean);
  return changes.length > 0
    ? [{ aspect: 'sizing', level: 'partial', message: `${name} is ${changes.join(' and ')}`, inMock: mock, inApp: app }]
    : [];
}
