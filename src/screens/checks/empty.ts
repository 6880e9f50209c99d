import { ABSENCE, GOOD_NEWS, INVITATION, SIGN_IN, WAITING } from '../cues.js';
import { middleX, rightOf } from '../geometry.js';
import type { Layout, TextLine } from '../layout.js';
import { EMPTY, IN_PROGRESS, LOADING, NOT_EMPTY, NOTHING_FOUND } from '../wording.js';
import { quoted, Search, Traits } from './check.js';
import { lengthOf, settingOf, shareOf } from './setting.js';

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

/** In a row of controls, "Empty" is a verb. */
const isButton = (layout: Layout, line: TextLine): boolean => line.folded === 'empty' && layout.hasRowMates(line);

function marksEmptyState(layout: Layout, line: TextLine): boolean {
  if (!saysEmpty(line)) return false;
  if (/selected\W*$/.test(line.folded)) return false;
  if (NOTHING_FOUND.test(line.folded)) {
    const isHeading = layout.isLarge(line) && !layout.isAmongRows(line);
    return isHeading || layout.clearingAround(line) > CLEARING_FOR_NOTHING_FOUND;
  }
  const needed = layout.isCrowded ? CLEARING_ON_CROWDED_SCREEN : CLEARING;
  return !layout.isInSidebar(line) && layout.clearingAround(line) > needed;
}

const LONGEST_HEADLINE = 70;
const MOST_OFF_CENTRE = 0.4;
const HEADER_BOTTOM = 0.2;

/** An empty state stands where the content would be. One empty widget among full ones is not the screen's state. */
export const emptyLines: Search = (layout, space) => {
  const isSignIn = layout.lines.some(({ folded }) => SIGN_IN.test(folded));
  return layout.lines.flatMap((line) => {
    const { folded } = line;
    const isListed = saysEmpty(line);
    const absence = isListed || ABSENCE.test(folded);
    if (NOT_EMPTY.test(folded) || !(absence || INVITATION.test(folded) || space.iconAbove(line))) return [];
    if (isButton(layout, line) || isCaptionOfOneRow(layout, line)) return [];
    const stack = [line, ...space.stackUnder(line).slice(0, 3)];
    const plain = marksEmptyState(layout, line);
    const traits: Traits = {
      ...settingOf(layout, space, line),
      plain,
      absence,
      phrase: isListed,
      nothingFound: NOTHING_FOUND.test(folded),
      invitation: stack.some((own) => INVITATION.test(own.folded)),
      caption: stack.length > 1,
      greyIcon: space.iconAbove(line)?.isGrey === true,
      long: lengthOf(line) > LONGEST_HEADLINE,
      offCentre: Math.abs(middleX(line) / layout.reading.width - 0.5) * 2,
      goodNews: stack.some((own) => GOOD_NEWS.test(own.folded)),
      waiting: LOADING.test(folded) || WAITING.test(folded) || IN_PROGRESS.test(folded),
      signIn: isSignIn,
      contentBeside: shareOf(
        layout.lines.filter(
          (other) => other.x > rightOf(line) + line.width / 2 && other.y > layout.viewHeight * HEADER_BOTTOM,
        ).length,
        4,
      ),
    };
    return {
      kind: 'empty',
      sign: {
        ...quoted('empty', line),
        isFaint: !absence && (Number(traits.offCentre) > MOST_OFF_CENTRE || !(traits.iconAbove || traits.caption)),
      },
      traits,
      isTelling: plain,
    };
  });
};
