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

const MOST_LINES_WHEN_SPARSE = 10;
const MOST_LINES_UNCROWDED = 30;
const LEAST_LOG_LINES = 4;
const LEAST_CODE_LINES = 3;
const LEAST_OTHER_ROWS = 4;
const LEAST_LINES_BESIDE_SIDEBAR = 8;
const MOST_LINES_OF_OWN_CAPTION = 5;
/** Shorter text is an icon or a badge. */
const SHORTEST_HEADING = 4;
const SHORTEST_ROW_MATE = 3;
const LEAST_RED_SATURATION = 70;

// In heights of a line of text.
const LARGE = 1.3;
const NOTICEABLY_LARGER = 1.15;
const SAME_COLUMN = 0.6;
const SAME_SIZE = 0.35;
const SAME_SIZE_WHEN_WRAPPED = 0.4;
const REACH_OF_ROWS = 14;
const CAPTION_GAP = 0.6;
const WRAP_GAP = 0.9;
const SAME_CENTRE = 2;
const REACH_OF_OWN_CAPTION = 11;

// In widths of the picture.
const TALLEST_SCREENFUL = 2.2;
const REACH_OF_ROW_MATES = 0.3;
const SIDEBAR_OFF_CENTRE = 0.32;
const MAIN_AREA_LEFT = 0.35;
const CLEARING_WIDTH = 0.4;

const sharesColumn = (line: Line, other: Line): boolean => Math.abs(other.x - line.x) <= line.height * SAME_COLUMN;

/** A screen's legible text, and what its size, place and surroundings say about each line. */
export class Layout {
  readonly lines: TextLine[];
  private readonly usualHeight: number;

  constructor(readonly reading: Reading) {
    this.lines = reading.lines
      .filter(
        ({ confidence, text, isSkipped }) =>
          isSkipped ?? (confidence >= LEGIBLE && /[\p{L}\p{N}]/u.test(text) && text.length > 1),
      )
      .map((line) => ({
        ...line,
        folded: fold(line.text.replace(/^[\u2460-\u24ff]/, '')).replace(/^[^\p{L}\p{N}[{"'\\]+/u, ''),
      }));
    this.usualHeight = median(this.lines.map(({ height }) => height));
  }

  /** The height of one screenful, however tall the page. */
  get viewHeight(): number {
    return Math.min(this.reading.height, this.reading.width * TALLEST_SCREENFUL);
  }

  get isSparse(): boolean {
    return this.lines.length <= MOST_LINES_WHEN_SPARSE;
  }

  get isCrowded(): boolean {
    return this.lines.length > MOST_LINES_UNCROWDED;
  }

  get showsLog(): boolean {
    return this.lines.filter(({ folded }) => TIMESTAMP.test(folded)).length >= LEAST_LOG_LINES;
  }

  get showsCode(): boolean {
    return this.lines.filter(({ folded }) => CODE.test(folded)).length >= LEAST_CODE_LINES;
  }

  isLarge(line: Line): boolean {
    return line.height >= this.usualHeight * LARGE;
  }

  isLargest(line: Line): boolean {
    return this.lines.every(
      (other) => other.height <= line.height * NOTICEABLY_LARGER || other.text.length < SHORTEST_HEADING,
    );
  }

  isRed({ colour, background }: Line): boolean {
    return (isReddish(colour) && saturation(colour) > LEAST_RED_SATURATION) || isReddish(background);
  }

  /** One row among many like it: a list, a table, a log or running prose. */
  isAmongRows(line: Line): boolean {
    const column = this.lines.filter(
      (other) =>
        other !== line && sharesColumn(line, other) && Math.abs(other.height - line.height) <= line.height * SAME_SIZE,
    );
    return (
      column.filter((other) => Math.abs(other.y - line.y) < line.height * REACH_OF_ROWS).length >= LEAST_OTHER_ROWS
    );
  }

  /** When the line is the second of a row in a list of two-line rows: the second lines of all those rows. */
  captionsInListOf(line: Line): TextLine[] {
    const column = this.lines.filter((other) => sharesColumn(line, other));
    const above = (own: Line): Line | undefined =>
      column.find((other) => other.y < own.y - own.height / 2 && own.y - bottomOf(other) < line.height * CAPTION_GAP);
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
        overlapY(line, other) > line.height / 2 &&
        -overlapX(line, other) < this.reading.width * REACH_OF_ROW_MATES &&
        other.text.length >= SHORTEST_ROW_MATE,
    );
  }

  isInSidebar(line: Line): boolean {
    const { width, height } = this.reading;
    const isAside = (other: Line): boolean => Math.abs(middleX(other) / width - 0.5) > SIDEBAR_OFF_CENTRE;
    if (width <= height || !isAside(line)) return false;
    return this.lines.filter((other) => !isAside(other)).length >= LEAST_LINES_BESIDE_SIDEBAR;
  }

  /** The share of a screenful, above and below a line, that holds no other text than a caption and a button of its own. */
  clearingAround(line: Line): number {
    const { width } = this.reading;
    const leftward = middleX(line) > width * MAIN_AREA_LEFT ? (width * CLEARING_WIDTH) / 2 : 0;
    const reach = {
      ...line,
      x: Math.min(line.x, middleX(line) - leftward),
      width: Math.max(line.width, width * CLEARING_WIDTH),
    };
    const column = this.lines.filter((other) => other !== line && overlapX(reach, other) > 0);
    const isAligned = (other: Line): boolean =>
      Math.abs(middleX(other) - middleX(line)) < line.height * SAME_CENTRE || Math.abs(other.x - line.x) < line.height;
    const isOwn = (other: Line): boolean => isAligned(other) && other.y - line.y < line.height * REACH_OF_OWN_CAPTION;
    const below = column.filter((other) => other.y > line.y + line.height / 2);
    const own = below.filter(isOwn).slice(0, MOST_LINES_OF_OWN_CAPTION);
    const floor = this.isAmongRows(line)
      ? below[0]
      : below.find((other) => !own.includes(other) && !own.some((mate) => overlapY(mate, other) > 0));
    const ceiling = column.findLast((other) => bottomOf(other) < line.y + line.height / 2);
    const top = ceiling ? bottomOf(ceiling) : 0;
    const bottom = floor?.y ?? this.reading.height;
    return (bottom - top) / this.viewHeight;
  }

  /** A line with the one under it, since a sentence may wrap. */
  withNext(line: TextLine): string {
    const next = this.lines.find(
      (other) =>
        other.y > line.y &&
        -overlapY(line, other) < line.height * WRAP_GAP &&
        overlapX(line, other) > 0 &&
        Math.abs(other.height - line.height) < line.height * SAME_SIZE_WHEN_WRAPPED,
    );
    return next ? `${line.folded} ${next.folded}` : line.folded;
  }
}
