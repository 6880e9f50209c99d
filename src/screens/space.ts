import type { Box } from '../../schemas/screen.js';
import { around, bottomOf, gapBetween, holdsMiddleOf, middleX, middleY, rightOf } from './geometry.js';
import type { Layout, TextLine } from './layout.js';
import type { Figure } from './reading.js';

const GRID = 24;
// In heights of a line of text.
const SAME_CENTRE = 1.2;
const REACH_OF_ICON = 5;
const REACH_OF_CAPTION = 3.5;

/** Where a screen has something and where it has nothing, counting figures as well as text. */
export class Space {
  readonly figures: Figure[];
  /** The share of the first screenful that its largest bare rectangle takes. */
  readonly vacancy: number;
  private readonly things: Box[];

  constructor(private readonly layout: Layout) {
    const { figures = [], lines } = layout.reading;
    this.figures = figures;
    this.things = [...lines, ...figures];
    this.vacancy = this.vacancyWithout([]);
  }

  vacancyWithout(ignored: Box[]): number {
    const cell = { width: this.layout.reading.width / GRID, height: this.layout.viewHeight / GRID };
    const taken = new Uint8Array(GRID * GRID);
    for (const thing of this.things.filter((box) => !ignored.some((own) => holdsMiddleOf(own, box)))) {
      const left = Math.max(0, Math.floor(thing.x / cell.width));
      const right = Math.min(GRID, Math.ceil(rightOf(thing) / cell.width));
      for (let row = Math.max(0, Math.floor(thing.y / cell.height)); row < bottomOf(thing) / cell.height; row++)
        taken.fill(1, row * GRID + left, row * GRID + right);
    }
    const freeAbove = new Array<number>(GRID).fill(0);
    let largest = 0;
    for (let row = 0; row < GRID; row++) {
      for (let column = 0; column < GRID; column++) {
        freeAbove[column] = taken[row * GRID + column] ? 0 : (freeAbove[column] ?? 0) + 1;
        for (let from = column, height = GRID; from >= 0 && height > 0; from--) {
          height = Math.min(height, freeAbove[from] ?? 0);
          largest = Math.max(largest, height * (column - from + 1));
        }
      }
    }
    return largest / GRID ** 2;
  }

  /** The distance to the nearest thing besides `own`, as a share of the screen's shorter side. */
  roomAround(own: Box[]): number {
    const whole = around(own);
    const others = this.things.filter((thing) => !holdsMiddleOf(whole, thing));
    const side = Math.min(this.layout.reading.width, this.layout.viewHeight);
    return Math.min(side, ...others.map((thing) => gapBetween(whole, thing))) / side;
  }

  iconAbove(line: Box): Figure | undefined {
    return this.figures.find(
      (figure) =>
        figure.y < line.y &&
        figure.height > line.height &&
        figure.width < figure.height * 2 &&
        Math.abs(middleX(figure) - middleX(line)) < line.height * SAME_CENTRE &&
        line.y - bottomOf(figure) < line.height * REACH_OF_ICON,
    );
  }

  figuresBeside(line: Box): Figure[] {
    return this.figures.filter((figure) => gapBetween(figure, line) < line.height * REACH_OF_CAPTION);
  }

  /** The lines centred under a box, one below the other: a caption, then perhaps a button. */
  stackUnder(box: Box): TextLine[] {
    const stack: TextLine[] = [];
    for (const line of this.layout.lines) {
      const last = stack.at(-1) ?? box;
      const isCentred = Math.abs(middleX(line) - middleX(box)) < line.height * SAME_CENTRE * 1.5;
      if (isCentred && line.y > middleY(last) && line.y - bottomOf(last) < line.height * REACH_OF_CAPTION)
        stack.push(line);
    }
    return stack;
  }
}
