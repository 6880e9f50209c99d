import type { Layout, TextLine } from '../layout.js';
import { IN_PROGRESS, LOADING } from '../wording.js';
import { largestOf, quoting, type Check } from './check.js';

const MOST_LINES_ON_BARE_SCREEN = 4;
// The share of a screenful that must be clear around the words.
const CLEARING_FOR_LOADING = 0.3;
const CLEARING_FOR_OTHER_WORK = 0.6;

function marksLoading(layout: Layout, line: TextLine): boolean {
  const standsIn = (clearing: number): boolean => layout.clearingAround(line) > clearing && !layout.isInSidebar(line);
  if (LOADING.test(line.folded))
    return layout.lines.length <= MOST_LINES_ON_BARE_SCREEN || standsIn(CLEARING_FOR_LOADING);
  if (!IN_PROGRESS.test(line.folded) || layout.isAmongRows(line)) return false;
  const isHeadline = layout.isSparse && layout.isLargest(line);
  return isHeadline || standsIn(CLEARING_FOR_OTHER_WORK);
}

export const loading: Check = (layout) => {
  const { spinner, skeleton } = layout.reading;
  const found = layout.lines.filter((line) => marksLoading(layout, line));
  if (found.length > 0) return quoting('loading', largestOf(found));
  if (spinner) return { state: 'loading', shows: 'a spinner and no content', region: spinner };
  return skeleton && { state: 'loading', shows: 'grey skeleton bars in place of content', region: skeleton };
};
