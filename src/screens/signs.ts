import type { Config } from '../../schemas/config.js';
import { maxBy } from '../support/lists.js';
import { bareFrames, blank, declaredBare } from './checks/blank.js';
import { brokenImages, declaredBroken, unstyledPages } from './checks/broken.js';
import { quoting, Suspect, type Check, type Search, type Sign } from './checks/check.js';
import { desktop } from './checks/desktop.js';
import { emptyLines } from './checks/empty.js';
import { errorLines, linkPrompt, permissionDialog } from './checks/error.js';
import { declaredLoading, loadingLines, skeletons, spinners } from './checks/loading.js';
import { placeholder } from './checks/placeholder.js';
import { Layout } from './layout.js';
import type { Reading } from './reading.js';
import { Space } from './space.js';
import { chanceOf } from './weighing.js';
import { fold } from './wording.js';

/** The states in order of precedence, each with what is certain of it and what has to be weighed. */
export const STATES: { state: Sign['state']; checks: Check[]; searches: Search[] }[] = [
  { state: 'error', checks: [permissionDialog, linkPrompt], searches: [errorLines] },
  { state: 'placeholder', checks: [placeholder], searches: [] },
  { state: 'empty', checks: [], searches: [emptyLines] },
  { state: 'loading', checks: [declaredLoading], searches: [loadingLines, spinners, skeletons] },
  { state: 'broken', checks: [declaredBroken, brokenImages], searches: [unstyledPages] },
  { state: 'blank', checks: [blank, declaredBare], searches: [bareFrames] },
];

// Chances that a suspect marks its state.
const WORTH_A_LOOK = 0.06;
/** A page's own text is never misread, so less is left to doubt. */
const WORTH_A_LOOK_ON_PAGE = 0.25;
const LIKELY = 0.5;
const SURE = 0.9;

type Wording = Config['screenshots']['wording'];

export interface Signs {
  sign?: Sign;
  /** What the window itself shows, when the picture is of a whole desktop. */
  innerSign?: Sign;
  /** What it may show, when too little speaks for any state. */
  doubt?: Sign;
}

const squeezed = (text: string): string => fold(text).replaceAll(' ', '');
const says = (text: string, phrases: string[]): boolean =>
  phrases.some((phrase) => squeezed(text).includes(squeezed(phrase)));

function weigh(layout: Layout, suspect: Suspect): { sign: Sign; chance: number } {
  const { sign, kind, isTelling } = suspect;
  // On a screen with little else, plain words leave nothing to weigh.
  const chance = isTelling && layout.isSparse ? 1 + chanceOf(suspect) : chanceOf(suspect);
  const isWorded =
    suspect.traits.failure === true || suspect.traits.absence === true || suspect.traits.waiting === true;
  const isSure = isTelling === true || (chance >= SURE && (isWorded || kind === 'spinner' || kind === 'skeleton'));
  return {
    sign: isSure ? sign : { ...sign, isCircumstantial: true },
    chance: sign.isFaint ? Math.min(chance, WORTH_A_LOOK_ON_PAGE) : chance,
  };
}

function strongestIn(layout: Layout): Pick<Signs, 'sign' | 'doubt'> {
  const space = new Space(layout);
  const weighed = STATES.flatMap(({ checks, searches }) => [
    ...checks
      .flatMap((check) => check(layout) ?? [])
      .map((sign) => ({ sign, chance: sign.isFaint ? WORTH_A_LOOK_ON_PAGE : 1 })),
    ...searches
      .flatMap((search) => search(layout, space))
      .map((suspect) => weigh(layout, suspect))
      .sort((a, b) => b.chance - a.chance),
  ]);
  const likely = weighed.filter(({ chance }) => chance >= LIKELY);
  const found = likely.find(({ sign }) => !sign.isCircumstantial) ?? likely[0];
  if (found) return { sign: found.sign };
  const nearest = maxBy(weighed, ({ chance }) => chance);
  return nearest && nearest.chance >= (layout.reading.isFromPage ? WORTH_A_LOOK_ON_PAGE : WORTH_A_LOOK)
    ? { doubt: nearest.sign }
    : {};
}

export function signsIn(reading: Reading, wording: Wording): Signs {
  const layout = new Layout(reading);
  for (const line of layout.lines) if (says(line.text, wording.healthy)) line.folded = line.text = '';
  const configured = (['error', 'placeholder', 'empty', 'loading'] as const).flatMap(
    (state) =>
      quoting(
        state,
        layout.lines.find(({ text }) => says(text, wording[state])),
      ) ?? [],
  );
  const signs = configured[0] ? { sign: configured[0] } : strongestIn(layout);
  const outer = desktop(layout);
  return outer ? { sign: outer, innerSign: signs.sign } : signs;
}
