import type { Box } from '../../../schemas/screen.js';
import { groupBy, maxBy, sum } from '../../support/lists.js';
import { distance, type Colour } from '../colour.js';
import { colourAt, type Raster } from '../decode.js';
import { type Difference, type Scene } from './difference.js';

import { edgesOf } from '../components.js';
import { areaOf, gapBetween, grown, holdsMiddleOf, sharedArea } from '../geometry.js';
import type { Anchors } from './anchors.js';
import { placeIn } from './panels.js';
import { countOver, erase } from './pixel-mask.js';

const THUMBNAIL = 6;
const DOTS_PER_CELL = 4;
/** The mean distance between two thumbnails' colours at which they are of different things. */
const OTHER_LOOK = 60;
const SAME_LOOK = 30;
const STRONG_EDGE = 30;
const SMALLEST_ICON = 16;
/** How far from its expected place a thing of its size still counts as it. */
const REACH_PX = 160;
const LEAST_EDGES = 40;
const BARE_SHARE = 0.2;
const SMALLEST_PICTURE = 4000;

const isPicture = (box: Box): boolean => areaOf(box) > SMALLEST_PICTURE;
const describe = (box: Box): string =>
  `the ${box.width}×${box.height} px ${isPicture(box) ? 'picture' : 'icon'} at ${box.x},${box.y}`;

function thumbnailOf(raster: Raster, box: Box): Colour[] {
  const across = THUMBNAIL * DOTS_PER_CELL;
  return Array.from({ length: THUMBNAIL ** 2 }, (_, cell): Colour => {
    const dots = Array.from({ length: DOTS_PER_CELL ** 2 }, (_, dot) => {
      const column = (cell % THUMBNAIL) * DOTS_PER_CELL + (dot % DOTS_PER_CELL);
      const row = Math.floor(cell / THUMBNAIL) * DOTS_PER_CELL + Math.floor(dot / DOTS_PER_CELL);
      return colourAt(
        raster,
        box.x + (box.width * (column + 0.5)) / across,
        box.y + (box.height * (row + 0.5)) / across,
      );
    });
    const mean = (part: 0 | 1 | 2): number => sum(dots.map((colour) => colour[part])) / dots.length;
    return [mean(0), mean(1), mean(2)];
  });
}

const unlikeness = (one: Colour[], other: Colour[]): number =>
  sum(one.map((colour, cell) => distance(colour, other[cell] ?? colour))) / one.length;

const isLikeSize = (one: Box, other: Box): boolean =>
  [one.width / other.width, one.height / other.height].every((ratio) => ratio > 0.6 && ratio < 1 / 0.6);

/** Icons and pictures of the mock that the screenshot has nowhere, or has another in place of. */
export function picturesByContent(mock: Scene, app: Scene, anchors: Anchors): Difference[] {
  const [mockEdges, appEdges] = [edgesOf(mock.raster, STRONG_EDGE), edgesOf(app.raster, STRONG_EDGE)];
  for (const line of app.lines)
    if (anchors.pairs.some((pair) => pair.app === line)) erase(appEdges, app.raster, grown(line, 2));
  const spare = new Map(app.figures.map((figure) => [figure, thumbnailOf(app.raster, figure)]));
  const strong = mock.figures.filter(
    (figure) =>
      Math.min(figure.width, figure.height) >= SMALLEST_ICON &&
      countOver(mockEdges, mock.raster, figure, 0) >= LEAST_EDGES,
  );
  const unfound = strong.filter((figure) => {
    const look = thumbnailOf(mock.raster, figure);
    const twins = [...spare].filter(([other, own]) => isLikeSize(figure, other) && unlikeness(look, own) < SAME_LOOK);
    const twin = maxBy(twins, ([other]) => -gapBetween(other, anchors.placesOf(figure)[0]));
    return !(twin && spare.delete(twin[0]));
  });
  return unfound.flatMap((figure): Difference[] => {
    const places = anchors.placesOf(figure);
    const [inApp] = places;
    const least = countOver(mockEdges, mock.raster, figure, 0) * BARE_SHARE;
    const isBare = places.every(
      (place) => countOver(appEdges, app.raster, grown(place, Math.min(24, figure.height)), 0) < least,
    );
    const touchesEdge = sharedArea(grown(figure, 8), { x: 0, y: 0, ...mock.raster }) < areaOf(grown(figure, 8));
    const isInView = holdsMiddleOf({ x: 0, y: 0, ...app.raster }, inApp);
    const cover = app.figures.find((box) => holdsMiddleOf(box, inApp));
    const isLikeArea = (box: Box): boolean => areaOf(box) > areaOf(figure) * 0.4 && areaOf(box) < areaOf(figure) / 0.4;
    const hasStandIn = [...spare.keys()].some((box) => isLikeArea(box) && gapBetween(box, inApp) < REACH_PX);
    if (isBare && isInView && !cover && !hasStandIn) {
      // What runs off the canvas is backdrop, which another viewport crops differently.
      const message = `${describe(figure)} is missing from ${placeIn(mock, figure)}`;
      return [{ aspect: 'components', level: touchesEdge ? 'partial' : 'fail', message, inMock: figure, inApp }];
    }
    if (!cover || !isPicture(figure)) return [];
    const there = isLikeSize(figure, cover) ? cover : inApp;
    if (unlikeness(thumbnailOf(mock.raster, figure), thumbnailOf(app.raster, there)) < OTHER_LOOK) return [];
    return [
      {
        aspect: 'components',
        level: 'partial',
        message: `${describe(figure)} looks different`,
        inMock: figure,
        inApp: there,
      },
    ];
  });
}

/** What differs inside a photograph or illustration is one difference, unless nothing is left of it. */
export function withPicturesWhole(differences: Difference[], mock: Scene, app: Scene): Difference[] {
  const pictures = mock.figures.filter(
    (figure) =>
      isPicture(figure) && app.figures.some((other) => isLikeSize(figure, other) && holdsMiddleOf(other, figure)),
  );
  const homeOf = ({ inMock, inApp: box = inMock }: Difference): Box | undefined =>
    box && pictures.find((picture) => holdsMiddleOf(picture, box) && areaOf(box) < areaOf(picture) * 0.8);
  return [...groupBy(differences, homeOf)].flatMap(([picture, own]): Difference[] =>
    picture
      ? [
          {
            aspect: 'components',
            level: 'partial',
            message: `${describe(picture)} looks different`,
            inMock: picture,
            inApp: picture,
          },
        ]
      : own,
  );
}
