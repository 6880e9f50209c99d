import type { Box } from '../../../schemas/screen.js';
import { componentsWhere, edgesOf } from '../components.js';
import type { Raster } from '../decode.js';
import { areaOf, grown, scaled } from '../geometry.js';
import { inWords, type Difference } from './difference.js';
import { countOver } from './pixel-mask.js';

const STRONG = 45;
const CELL = 4;

function clustersOf(mask: Uint8Array, size: Raster): Box[] {
  const [across, down] = [Math.ceil(size.width / CELL), Math.ceil(size.height / CELL)];
  const cells = new Uint8Array(across * down);
  mask.forEach((excess, at) => {
    if (excess > STRONG) cells[Math.floor(at / size.width / CELL) * across + Math.floor((at % size.width) / CELL)] = 1;
  });
  return componentsWhere(across, down, cells)
    .map((cluster) => scaled(cluster, CELL))
    .filter((box) => Math.min(box.width, box.height) > CELL * 2 && countOver(mask, size, box, STRONG) >= 24);
}

/** Icons and pictures: what still differs once text and panels are accounted for. */
export function markDifferences(
  mock: Raster,
  app: Raster,
  masks: { mock: Uint8Array; app: Uint8Array },
  placeOf: (box: Box) => string,
): Difference[] {
  const [mockEdges, appEdges] = [edgesOf(mock, 24), edgesOf(app, 24)];
  const isBare = (edges: Uint8Array, others: Uint8Array, box: Box): boolean =>
    countOver(edges, mock, grown(box, 2), 0) < countOver(others, mock, grown(box, 2), 0) * 0.25;
  const describe = (box: Box): string =>
    `the ${box.width}×${box.height} px ${areaOf(box) > 4000 ? 'picture' : 'icon'} at ${box.x},${box.y}`;
  const added = new Set(clustersOf(masks.app, mock));
  const lost = clustersOf(masks.mock, mock).map((box): Difference => {
    const twin = [...added].find(
      (other) => Math.abs(other.width - box.width) <= CELL * 2 && Math.abs(other.height - box.height) <= CELL * 2,
    );
    if (twin) added.delete(twin);
    const move = twin && inWords({ x: twin.x - box.x, y: twin.y - box.y }, CELL);
    if (move)
      return { aspect: 'layout', level: 'partial', message: `${describe(box)} is ${move}`, inMock: box, inApp: twin };
    if (isBare(appEdges, mockEdges, box))
      return {
        aspect: 'components',
        level: 'fail',
        message: `${describe(box)} is missing from ${placeOf(box)}`,
        inMock: box,
      };
    return {
      aspect: 'components',
      level: 'partial',
      message: `${describe(box)} looks different`,
      inMock: box,
      inApp: box,
    };
  });
  return [
    ...lost,
    ...[...added]
      .filter((box) => isBare(mockEdges, appEdges, box))
      .map((box): Difference => ({
        aspect: 'components',
        level: 'partial',
        message: `${describe(box)} is not in the mock`,
        inApp: box,
      })),
  ];
}
