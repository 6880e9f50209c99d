import type { Layout, TextLine } from '../layout.js';
import { EMPTY, NOT_EMPTY, NOTHING_FOUND } from '../wording.js';
import { largestOf, quoting, type Check } from './check.js';

// The share of a screenful that must be clear around the words.
const CLEARING_FOR_NOTHING_FOUND = 0.15;
const CLEARING = 0.3;
const CLEARING_ON_CROWDED_SCREEN = 0.45;
const LEAST_FILLED_ROWS = 2;

const saysEmpty = ({ folded }: TextLine): boolean => NOTHING_FOUND.test(folded) || EMPTY.test(folded);

/** Among rows that have content, a caption speaks of its own row alone. */
function isCaptionOfOneRow(layout: Layout, line: TextLine): boolean {
  const filled = layout.captionsInListOf(line).filter((caption) => !saysEmpty(caption));
  return filled.length >= LEAST_FILLED_ROWS;
}

function marksEmptyState(layout: Layout, line: TextLine): boolean {
  if (!saysEmpty(line) || NOT_EMPTY.test(line.folded)) return false;
  const isButton = line.folded === 'empty' && layout.hasRowMates(line);
  if (isButton || isCaptionOfOneRow(layout, line)) return false;
  if (NOTHING_FOUND.test(line.folded)) {
    const isHeading = layout.isLarge(line) && !layout.isAmongRows(line);
    return isHeading || layout.clearingAround(line) > CLEARING_FOR_NOTHING_FOUND;
  }
  const needed = layout.isCrowded ? CLEARING_ON_CROWDED_SCREEN : CLEARING;
  return !layout.isInSidebar(line) && layout.clearingAround(line) > needed;
}

/** An empty state stands where the content would be. One empty widget among full ones is not the screen's state. */
export const empty: Check = (layout) => {
  const found = layout.lines.filter((line) => marksEmptyState(layout, line));
  return quoting('empty', largestOf(found));
};
