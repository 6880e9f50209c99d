import { Layout } from './layout.js';
import type { Line, Reading } from './reading.js';

const isWordy = (line: Line): boolean =>
  !line.isSkipped &&
  line.width > line.height * 4.5 &&
  line.height >= 11 &&
  line.density < 0.6 &&
  !/\p{N}/u.test(line.text);

/** Lines that look like writing and were not read. Many of them mean a script that the model does not know. */
function unreadShare({ lines, isFromPage }: Reading): { unread: Line[]; share: number } {
  const wordy = isFromPage ? [] : lines.filter(isWordy);
  // An unknown script comes out as a few confident characters where there should be many.
  const unread = wordy.filter(
    (line) => line.confidence < 0.75 || (!line.isCutShort && line.text.length < (line.width / line.height) * 0.55),
  );
  return { unread, share: unread.length / Math.max(1, wordy.length) };
}

const MOST_UNREAD_SHARE = 0.4;
/** A box this much wider than tall holds a sentence. */
const SENTENCE_ASPECT = 5;
const CLEARING_OF_LONE_LINE = 0.6;

/** Whether text that could not be read may be what tells the screen's state. */
export function hidesState(reading: Reading): boolean {
  const { unread, share } = unreadShare(reading);
  if (share >= MOST_UNREAD_SHARE) return true;
  const layout = new Layout(reading);
  const sentences = unread.filter((line) => line.width > line.height * SENTENCE_ASPECT);
  // One line that stands alone, as an empty state's does, matters more than the readable menu beside it.
  return sentences.some((line) => !layout.isInSidebar(line) && layout.clearingAround(line) > CLEARING_OF_LONE_LINE);
}
