import type { TextLine } from '../layout.js';
import { EMPTY, NOT_EMPTY, NOTHING_FOUND } from '../wording.js';
import { largestOf, quoting, type Check } from './check.js';

const saysEmpty = ({ folded }: TextLine): boolean => NOTHING_FOUND.test(folded) || EMPTY.test(folded);

/** An empty state stands where the content would be. One empty widget among full ones is not the screen's state. */
export const empty: Check = (layout) => {
  const found = layout.lines.filter((line) => {
    // Beside other controls, "Empty" is a button.
    if (NOT_EMPTY.test(line.folded) || (line.folded === 'empty' && layout.hasRowMates(line))) return false;
    if (!saysEmpty(line)) return false;
    // Among rows that have content, a caption speaks of its own row alone.
    if (layout.captionsInListOf(line).filter((caption) => !saysEmpty(caption)).length >= 2) return false;
    if (NOTHING_FOUND.test(line.folded))
      return layout.clearingAround(line) > 0.15 || (layout.isLarge(line) && !layout.isAmongRows(line));
    return !layout.isInSidebar(line) && layout.clearingAround(line) > (layout.lines.length > 30 ? 0.45 : 0.3);
  });
  return quoting('empty', largestOf(found));
};
