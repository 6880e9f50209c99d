import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { Picture } from '../../schemas/result.js';
import { absolutePath, type Project } from '../project/project.js';
import { isFile } from '../project/read.js';
import { remember, removeStored, STORE, storedNames } from '../project/store.js';
import { hashOf } from '../support/hash.js';
import { median } from '../support/lists.js';
import type { Screen } from './classify.js';

export const ON_SHEET = 12;
const KEPT_SHEETS = 20;

/** `screens` come suspicious first. */
export async function contactSheet(project: Project, screens: Screen[]): Promise<Picture> {
  const shown = screens.slice(0, ON_SHEET);
  const labelOf = ({ state, needsLook, file, sign, doubt }: Screen, index: number): string =>
    `${index + 1}. ${needsLook ? `look: ${sign?.state ?? doubt?.state ?? 'unread'}?` : state}: ${basename(file)}`;
  const name = `${hashOf(JSON.stringify(shown.map((screen, index) => [screen.hash, labelOf(screen, index), screen.sign?.region])))}.jpg`;
  const cachedAt = absolutePath(project, `${STORE}/cache/sheets/${name}`);
  const cached = isFile(cachedAt) ? readFileSync(cachedAt) : undefined;
  if (cached?.toString('hex', 0, 2) === 'ffd8' && cached.toString('hex', cached.length - 2) === 'ffd9')
    return { data: cached, mimeType: 'image/jpeg' };

  const { COLOURS, drawTiles } = await import('./drawing.js');
  const tiles = shown.map((screen, index) => ({
    bytes: screen.reading && readFileSync(absolutePath(project, screen.file)),
    label: labelOf(screen, index),
    colour: screen.needsLook ? COLOURS.doubtful : screen.sign ? COLOURS.bad : COLOURS.good,
    marks: [(screen.sign ?? screen.doubt)?.region].flatMap((box) =>
      box ? { box, colour: screen.sign ? COLOURS.bad : COLOURS.doubtful } : [],
    ),
  }));
  const isPortrait = median(shown.map(({ reading }) => (reading ? reading.height / reading.width : 0))) > 1.2;
  const sheet = await (isPortrait
    ? drawTiles(tiles, 6, { width: 250, height: 500 })
    : drawTiles(
        tiles,
        shown.length <= 4 ? 2 : 3,
        shown.length <= 4 ? { width: 720, height: 460 } : { width: 500, height: 320 },
      ));
  const older = storedNames(project, 'cache/sheets');
  if (older.length > KEPT_SHEETS) for (const old of older) removeStored(project, 'cache/sheets', old);
  remember(project, `cache/sheets/${name}`, sheet.data);
  return sheet;
}
