import { IN_PROGRESS, LOADING } from '../wording.js';
import { largestOf, quoting, type Check } from './check.js';

export const loading: Check = (layout) => {
  const { spinner, skeleton } = layout.reading;
  const found = layout.lines.filter((line) => {
    if (LOADING.test(line.folded))
      return layout.lines.length <= 4 || (layout.clearingAround(line) > 0.3 && !layout.isInSidebar(line));
    return (
      IN_PROGRESS.test(line.folded) &&
      !layout.isAmongRows(line) &&
      ((layout.isSparse && layout.isLargest(line)) || (layout.clearingAround(line) > 0.6 && !layout.isInSidebar(line)))
    );
  });
  if (found.length > 0) return quoting('loading', largestOf(found));
  if (spinner) return { state: 'loading', shows: 'a spinner and no content', region: spinner };
  return skeleton && { state: 'loading', shows: 'grey skeleton bars in place of content', region: skeleton };
};
