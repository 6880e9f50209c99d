import type { Config } from '../../schemas/config.js';
import type { ScreenState } from '../../schemas/screen.js';
import type { Context } from '../project/project.js';
import { blank } from './checks/blank.js';
import { quoting, type Check, type Sign } from './checks/check.js';
import { desktop } from './checks/desktop.js';
import { empty } from './checks/empty.js';
import { error, permissionDialog } from './checks/error.js';
import { loading } from './checks/loading.js';
import { placeholder } from './checks/placeholder.js';
import { unreadShare } from './design-faults.js';
import { Layout } from './layout.js';
import { readScreens, type ReadPicture } from './read-screens.js';
import type { Reading } from './reading.js';
import { readAttestations, screenshotSubject, standingOf, type Standing } from './verdicts.js';
import { fold } from './wording.js';

/** In order of precedence. A desktop comes last, so that what its window shows is not lost. */
const CHECKS: Check[] = [permissionDialog, error, placeholder, empty, loading, blank];

type Wording = Config['screenshots']['wording'];

export interface Screen extends ReadPicture, Standing {
  file: string;
  state: ScreenState;
  sign?: Sign;
  /** What the window itself shows, when the picture is of a whole desktop. */
  innerSign?: Sign;
  /** Much of its text could not be read, so only a look can tell its state. */
  needsLook: boolean;
}

const squeezed = (text: string): string => fold(text).replaceAll(' ', '');
const says = (text: string, phrases: string[]): boolean =>
  phrases.some((phrase) => squeezed(text).includes(squeezed(phrase)));

export function signsIn(reading: Reading, wording: Wording): Pick<Screen, 'sign' | 'innerSign'> {
  const layout = new Layout(reading);
  for (const line of layout.lines) if (says(line.text, wording.healthy)) line.folded = line.text = '';
  const configured = (['error', 'placeholder', 'empty', 'loading'] as const).map((state) =>
    quoting(
      state,
      layout.lines.find(({ text }) => says(text, wording[state])),
    ),
  );
  const sign =
    configured.find(Boolean) ?? CHECKS.reduce<Sign | undefined>((found, check) => found ?? check(layout), undefined);
  const outer = desktop(layout);
  return outer ? { sign: outer, innerSign: sign } : { sign };
}

const MOST_UNREAD_SHARE = 0.4;
/** A box this much wider than tall holds a sentence. */
const SENTENCE_ASPECT = 5;
const CLEARING_OF_LONE_LINE = 0.6;

/** Whether text that could not be read may be what tells the screen's state. */
function hidesState(reading: Reading): boolean {
  const { unread, share } = unreadShare(reading);
  if (share >= MOST_UNREAD_SHARE) return true;
  const layout = new Layout(reading);
  const sentences = unread.filter((line) => line.width > line.height * SENTENCE_ASPECT);
  // One line that stands alone, as an empty state's does, matters more than the readable menu beside it.
  return sentences.some((line) => !layout.isInSidebar(line) && layout.clearingAround(line) > CLEARING_OF_LONE_LINE);
}

export async function judgeScreens(context: Context, files: string[]): Promise<Screen[]> {
  const pictures = await readScreens(context, files);
  const attestations = readAttestations(context.project);
  return [...pictures].map(([file, picture]): Screen => {
    const { reading, problem } = picture;
    if (!reading)
      return {
        ...picture,
        file,
        state: 'unreadable',
        needsLook: false,
        sign: { state: 'unreadable', shows: `nothing that can be read. ${problem}` },
      };
    const signs = signsIn(reading, context.project.config.screenshots.wording);
    const standing = standingOf(attestations, 'screenshot', screenshotSubject(file), picture.hash);
    return {
      ...picture,
      ...signs,
      ...standing,
      file,
      state: signs.sign?.state ?? 'healthy',
      needsLook: !signs.sign && !standing.attested && hidesState(reading),
    };
  });
}
