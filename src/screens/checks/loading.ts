import { Box } from '../../../schemas/screen.js';
import { SIGN_IN, WAITING } from '../cues.js';
import { areaOf, around, grown, holdsMiddleOf, middleX, middleY, sharedArea } from '../geometry.js';
import type { Layout, TextLine } from '../layout.js';
import { Figure } from '../reading.js';
import { IN_PROGRESS, LOADING } from '../wording.js';
import { quoted, Search, Sign, type Check } from './check.js';
import { crowdOf, settingOf, shareOf } from './setting.js';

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

const AT_WORK = /^(?!meeting|setting|morning|shopping)[a-z]{2,}(ing|ando|endo) .*(\.\.|…)$/;

const isSpinning = ({ ring = 0 }: Figure): boolean => ring > 0.25;

export const loadingLines: Search = (layout, space) =>
  layout.lines.flatMap((line) => {
    const { folded } = line;
    const words = {
      phrase: LOADING.test(folded),
      waiting: WAITING.test(folded),
      working: IN_PROGRESS.test(folded) || AT_WORK.test(folded),
    };
    const ellipsis = /\p{L} ?(\.\.+|…)$/u.test(folded);
    if (!ellipsis && !Object.values(words).some(Boolean)) return [];
    const plain = marksLoading(layout, line);
    const traits = {
      ...words,
      ...settingOf(layout, space, line),
      plain,
      ellipsis,
      ringBeside: space.figuresBeside(line).some(isSpinning),
      underSpinner: ellipsis && isSpinning(space.iconAbove(line) ?? line),
      prompt: /^(search|type|enter|select|ask|write|filter|add)\b/.test(folded),
    };
    return { kind: 'loading', sign: quoted('loading', line), traits, isTelling: plain };
  });

const LARGEST_SPINNER = 240;
const SMALL_ICON = 25;
const LEAST_ROOM = 0.015;

export const spinners: Search = (layout, space) => {
  const { width, isFromPage } = layout.reading;
  const isSignIn = layout.lines.some(({ folded }) => SIGN_IN.test(folded));
  const small = space.figures.filter((figure) => Math.max(figure.width, figure.height) <= LARGEST_SPINNER);
  return (isFromPage ? [] : small).flatMap((figure) => {
    const caption = space.stackUnder(figure);
    const own = [figure, ...caption.slice(0, 2)];
    const room = space.roomAround(own);
    const offCentre = Math.max(
      Math.abs(middleX(figure) / width - 0.5),
      Math.abs(middleY(figure) / layout.viewHeight - 0.5),
    );
    if (room < LEAST_ROOM || offCentre > 0.42) return [];
    const traits = {
      small: figure.width < SMALL_ICON,
      signIn: isSignIn,
      ring: figure.ring !== undefined,
      uneven: isSpinning(figure),
      room: shareOf(room, 0.25),
      offCentre: offCentre * 2,
      vacancy: space.vacancyWithout(own),
      crowd: crowdOf(layout),
      caption: shareOf(caption.length, 3),
      otherRings: shareOf(small.filter((other) => other !== figure && other.ring !== undefined).length, 3),
    };
    const isFaint = Math.min(figure.width, figure.height) < figure.width / 4 || figure.height > figure.width * 2;
    const sign: Sign = { state: 'loading', shows: 'a spinner and no content', region: figure, isFaint };
    return {
      kind: 'spinner',
      sign,
      traits,
      isTelling: isSpinning(figure) && layout.isSparse && caption.length === 0 && room > 0.2,
    };
  });
};

const LEAST_BLOCKS = 3;
/** More are a texture. */
const MOST_BLOCKS = 70;
const LEAST_BAR_PX = 8;

export const skeletons: Search = (layout) => {
  const { greyBlocks = [], width, lines: text } = layout.reading;
  // A bar with a label beside it is a field or a meter.
  const isLabelled = (block: Box): boolean =>
    text.some((line) => sharedArea(grown(block, line.height * 3, line.height * 1.3), line) > 0);
  const blocks = greyBlocks.filter((block) => !isLabelled(block));
  if (blocks.length < LEAST_BLOCKS) return [];
  const region = around(blocks);
  const bars = blocks.filter((block) => block.width > block.height * 3 && block.height < Math.max(width / 14, 44));
  const traits = {
    blocks: shareOf(blocks.length, 16),
    bars: shareOf(bars.length, 6),
    unlabelled: blocks.length / greyBlocks.length,
    extent: shareOf(areaOf(region), width * layout.viewHeight * 0.25),
    textWithin: shareOf(text.filter((line) => holdsMiddleOf(region, line)).length, blocks.length),
    crowd: crowdOf(layout),
  };
  // A skeleton stands for rows or cards, so its pieces line up and repeat.
  const areAlike = (one: Box, other: Box): boolean =>
    Math.abs(one.height - other.height) <= 2 && one.height >= LEAST_BAR_PX && (one.x === other.x || one.y === other.y);
  const repeated = blocks.filter((block) =>
    blocks.some(
      (other) => other !== block && (areAlike(block, other) || (block.x === other.x && block.height >= LEAST_BAR_PX)),
    ),
  );
  const isTheContent =
    traits.unlabelled > 0.6 &&
    traits.extent > 0.25 &&
    (bars.length >= LEAST_BLOCKS || blocks.length >= 2 * LEAST_BLOCKS) &&
    blocks.length < MOST_BLOCKS;
  const isFaint = repeated.length < Math.max(LEAST_BLOCKS, blocks.length * 0.6) || !isTheContent;
  const sign: Sign = { state: 'loading', shows: 'grey skeleton bars in place of content', region, isFaint };
  return [{ kind: 'skeleton', sign, traits, isTelling: !isFaint && traits.bars === 1 && traits.textWithin === 0 }];
};

/** What a page says of itself needs no weighing. */
export const declaredLoading: Check = ({ reading: { spinner, skeleton } }) => {
  if (spinner) return { state: 'loading', shows: 'a spinner and no content', region: spinner };
  return skeleton && { state: 'loading', shows: 'grey skeleton bars in place of content', region: skeleton };
};
