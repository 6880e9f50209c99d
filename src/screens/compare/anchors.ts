import type { Box } from '../../../schemas/screen.js';
import { median } from '../../support/lists.js';
import { oncePer } from '../../support/once.js';
import { gapBetween } from '../geometry.js';
import type { Line } from '../reading.js';
import { moveOf, type Pair, type Scene, type Shift } from './difference.js';
import { pairLines } from './text.js';

const NEAREST = 4;

/** The text that both pictures have, by which a place in the mock is found in the screenshot. */
export class Anchors {
  readonly pairs: Pair<Line>[];
  /** How the content as a whole lies in the screenshot. */
  readonly shift: Shift;

  constructor(mock: Scene, app: Scene) {
    const fit =
      (content: Box, within: Box) =>
      (box: Box): Box => ({
        ...box,
        x: within.x + ((box.x - content.x) * within.width) / content.width,
        y: within.y + ((box.y - content.y) * within.height) / content.height,
      });
    // Lines that read alike, such as a row of "Delete", are told apart by those that do not.
    const isUnique = (line: Line, among: Line[]): boolean =>
      among.filter(({ text }) => text === line.text).length === 1;
    const sure = pairLines(mock.lines, app.lines).filter(
      (pair) => isUnique(pair.mock, mock.lines) && isUnique(pair.app, app.lines),
    );
    const byCanvas = fit({ x: 0, y: 0, ...mock.raster }, { x: 0, y: 0, ...app.raster });
    const expected = oncePer((box: Box) => Anchors.placesBy(sure, box)[0] ?? byCanvas(box));
    this.pairs = pairLines(mock.lines, app.lines, expected);
    const moves = this.pairs.map(moveOf);
    const centred = { x: (app.raster.width - mock.raster.width) / 2, y: 0 };
    this.shift =
      moves.length > 0 ? { x: median(moves.map(({ x }) => x)), y: median(moves.map(({ y }) => y)) } : centred;
  }

  private static placesBy(pairs: Pair<Line>[], box: Box): Box[] {
    return pairs
      .toSorted((a, b) => gapBetween(a.mock, box) - gapBetween(b.mock, box))
      .slice(0, NEAREST)
      .map(moveOf)
      .map((move) => ({ ...box, x: box.x + move.x, y: box.y + move.y }));
  }

  /** Where something of the mock may be, going by each of its nearest neighbours. The likeliest comes first. */
  placesOf(box: Box): [Box, ...Box[]] {
    const byWhole = { ...box, x: box.x + this.shift.x, y: box.y + this.shift.y };
    const [first = byWhole, ...rest] = Anchors.placesBy(this.pairs, box);
    return [first, ...rest];
  }
}
