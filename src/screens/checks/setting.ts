import type { Layout, TextLine } from '../layout.js';
import type { Space } from '../space.js';
import type { Traits } from './check.js';

const MOST_LINES = 60;
const MOST_LINES_IN_STACK = 4;

/** `value` as a share of `full`, at most 1. */
export const shareOf = (value: number, full: number): number => Math.max(0, Math.min(1, value / full));

/** Recognition often drops spaces, so length stands for the count of words. A Chinese character is about a third of one. */
export const lengthOf = ({ folded }: TextLine): number =>
  folded.length + 2 * (folded.match(/[\u3040-\u9fff]/g)?.length ?? 0);

export const crowdOf = ({ lines }: Layout): number => shareOf(Math.log1p(lines.length), Math.log1p(MOST_LINES));

/** Where a line stands and what stands round it, whatever it says. */
export function settingOf(layout: Layout, space: Space, line: TextLine): Traits {
  const stack = space.stackUnder(line);
  const icon = space.iconAbove(line);
  const own = [line, ...stack.slice(0, MOST_LINES_IN_STACK), ...(icon ? [icon] : [])];
  return {
    crowd: crowdOf(layout),
    large: layout.isLarge(line),
    amongRows: layout.isAmongRows(line),
    rowMates: layout.hasRowMates(line),
    inSidebar: layout.isInSidebar(line),
    clearing: shareOf(layout.clearingAround(line), 0.7),
    room: shareOf(space.roomAround(own), 0.2),
    vacancy: space.vacancyWithout(own),
    iconAbove: icon !== undefined,
    longStack: stack.length > MOST_LINES_IN_STACK,
    logOrCode: layout.showsLog || layout.showsCode,
  };
}
