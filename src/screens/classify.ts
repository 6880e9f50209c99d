import type { ScreenState } from '../../schemas/screen.js';
import type { Context } from '../project/project.js';
import { Depth } from './measure.js';
import { readScreens, type ReadPicture } from './read-screens.js';
import { Signs, signsIn } from './signs.js';
import { hidesState } from './unread.js';
import { readAttestations, screenshotSubject, standingOf, type Standing } from './verdicts.js';

export interface Screen extends ReadPicture, Standing, Signs {
  file: string;
  state: ScreenState;
  /** Much of its text could not be read, so only a look can tell its state. */
  isUnread: boolean;
  /** The evidence is weak either way, and no verdict is recorded. */
  needsLook: boolean;
}

export async function judgeScreens(context: Context, files: string[], depth?: Depth): Promise<Screen[]> {
  const pictures = await readScreens(context, files, depth);
  const attestations = readAttestations(context.project);
  return [...pictures].map(([file, picture]): Screen => {
    const { reading, problem } = picture;
    if (!reading)
      return {
        ...picture,
        file,
        state: 'unreadable',
        isUnread: false,
        needsLook: false,
        sign: { state: 'unreadable', shows: `nothing that can be read. ${problem}` },
      };
    const signs = signsIn(reading, context.project.config.screenshots.wording);
    const standing = standingOf(attestations, 'screenshot', screenshotSubject(file), picture.hash);
    const isUnread = !signs.sign && !standing.attested && hidesState(reading);
    const isDoubtful = Boolean(signs.doubt ?? signs.sign?.isCircumstantial);
    return {
      ...picture,
      ...signs,
      ...standing,
      file,
      state: signs.sign?.state ?? 'healthy',
      isUnread,
      needsLook: isUnread || (isDoubtful && !standing.attested),
    };
  });
}
