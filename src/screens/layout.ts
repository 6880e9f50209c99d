import { median } from '../support/lists.js';
import { isReddish, saturation } from './colour.js';
import { bottomOf, middleX, overlapX, overlapY } from './geometry.js';
import type { Line, Reading } from './reading.js';
import { LEGIBLE } from './text/known-lines.js';
import { fold } from './wording.js';

export interface TextLine extends Line {
  folded: string;
}

const TIMESTAMP = /\b\d{1,2}:\d\d:\d\d|\b\d{4}-\d\d-\d\d|^\W?(info|warn|debug|trace)\b|^(get|post|put|delete) ?\//;
const CODE = /[;{}]$|=>|===|^\d* ?(const|let|var|function|import|return|if ?\(|def|class) /;

/** A screen's legible text, and what its size, place and surroundings say about each line. */
export class Layout {
  readonly lines: TextLine[];
  private readonly usualHeight: number;

  constructor(readonly reading: Reading) {
    this.lines = reading.lines
      .filter(({ confidence, text }) => confidence >= LEGIBLE && /[\p{L}\p{N}]/u.test(text) && text.length > 1)
      .map((line) => ({ ...line, folded: fold(line.text).replace(/^[^\p{L}\p{N}[{"'\\]+/u, '') }));
    this.usualHeight = median(this.lines.map(({ height }) => height));
  }

  /** The height of one screenful, however tall the page. */
  get viewHeight(): number {
    return Math.min(this.reading.height, this.reading.width * 2.2);
  }

  get isSparse(): boolean {
    return this.lines.length <= 10;
  }

  get showsLog(): boolean {
    return this.lines.filter(({ folded }) => TIMESTAMP.test(folded)).length >= 4;
  }

  get showsCode(): boolean {
    return this.lines.filter(({ folded }) => CODE.test(folded)).length >= 3;
  }

  isLarge(line: Line): boolean {
    return line.height >= this.usualHeight * 1.3;
  }

  isLargest(line: Line): boolean {
    return this.lines.every((other) => other.height <= line.height * 1.15 || other.text.length < 4);
  }

  isRed({ colour, background }: Line): boolean {
    return (isReddish(colour) && saturation(colour) > 70) || isReddish(background);
  }

  /** One row among many like it: a list, a table, a log or running prose. */
  isAmongRows(line: Line): boolean {
    const column = this.lines.filter(
      (other) =>
        other !== line &&
        Math.abs(other.x - line.x) <= line.height * 0.6 &&
        Math.abs(other.height - line.height) <= line.height * 0.35,
    );
    return column.filter((other) => Math.abs(other.y - line.y) < line.height * 14).length >= 4;
  }

  /** When the line is the second of a row in a list of two-line rows: the second lines of all those rows. */
  captionsInListOf(line: Line): TextLine[] {
    const column = this.lines.filter((other) => Math.abs(other.x - line.x) <= line.height * 0.6);
    const above = (own: Line): Line | undefined =>
      column.find((other) => other.y < own.y - own.height / 2 && own.y - bottomOf(other) < line.height * 0.6);
    const isCaption = (own: Line): boolean => {
      const title = above(own);
      return title !== undefined && !above(title);
    };
    return isCaption(line) && this.isAmongRows(line) ? column.filter(isCaption) : [];
  }

  hasRowMates(line: Line): boolean {
    return this.lines.some(
      (other) =>
        other !== line &&
        overlapY(line, other) > line.height * 0.5 &&
        -overlapX(line, other) < this.reading.width * 0.3 &&
        other.text.length > 2,
    );
  }

  isInSidebar(line: Line): boolean {
    const { width, height } = this.reading;
    const isAside = (other: Line): boolean => Math.abs(middleX(other) / width - 0.5) > 0.32;
    return width > height && isAside(line) && this.lines.filter((other) => !isAside(other)).length >= 8;
  }

  /** The share of a screenful, above and below a line, that holds no other text than a caption and a button of its own. */
  clearingAround(line: Line): number {
    const reach = {
      ...line,
      x: Math.min(line.x, middleX(line) - (middleX(line) > this.reading.width * 0.35 ? this.reading.width * 0.2 : 0)),
      width: Math.max(line.width, this.reading.width * 0.4),
    };
    const column = this.lines.filter((other) => other !== line && overlapX(reach, other) > 0);
    const isOwn = (other: Line): boolean =>
      (Math.abs(middleX(other) - middleX(line)) < line.height * 2 || Math.abs(other.x - line.x) < line.height) &&
      other.y - line.y < line.height * 11;
    const below = column.filter((other) => other.y > line.y + line.height / 2);
    const own = below.filter(isOwn).slice(0, 5);
    const floor = this.isAmongRows(line)
      ? below[0]
      : below.find((other) => !own.includes(other) && !own.some((mate) => overlapY(mate, other) > 0));
    const ceiling = column.findLast((other) => bottomOf(other) < line.y + line.height / 2);
    return ((floor?.y ?? this.reading.height) - (ceiling ? bottomOf(ceiling) : 0)) / this.viewHeight;
  }

  /** A line with the one under it, since a sentence may wrap. */
  withNext(line: TextLine): string {
    const next = this.lines.find(
      (other) =>
        other.y > line.y &&
        -overlapY(line, other) < line.height * 0.9 &&
        overlapX(line, other) > 0 &&
        Math.abs(other.height - line.height) < line.height * 0.4,
    );
    return next ? `${line.folded} ${next.folded}` : line.folded;
  }
}
