import pixelmatch from 'pixelmatch';
import type { Box } from '../../../schemas/screen.js';
import { plural } from '../../support/words.js';
import { componentsWhere } from '../components.js';
import { openPicture } from '../decode.js';
import { around } from '../geometry.js';
import type { Difference } from './difference.js';
import { erase } from './pixel-mask.js';

/** A screenshot against its baseline: any changed pixel outside the ignored regions fails. */
export async function compareExactly(baseline: Buffer, screenshot: Buffer, ignored: Box[]): Promise<Difference[]> {
  const rgba = (bytes: Buffer): Promise<{ data: Buffer; info: { width: number; height: number } }> =>
    openPicture(bytes)
      .toColourspace('srgb')
      .ensureAlpha()
      .raw({ depth: 'uchar' })
      .toBuffer({ resolveWithObject: true });
  const [one, other] = await Promise.all([rgba(baseline), rgba(screenshot)]);
  const { width, height } = one.info;
  if (width !== other.info.width || height !== other.info.height)
    return [
      {
        aspect: 'sizing',
        level: 'fail',
        message: `it is ${other.info.width}×${other.info.height}, and the baseline is ${width}×${height}`,
      },
    ];
  const marked = new Uint8Array(one.data.length);
  pixelmatch(one.data, other.data, marked, width, height, { threshold: 0, includeAA: true, diffMask: true });
  const changed = Uint8Array.from({ length: width * height }, (_, at) => (marked[at * 4 + 3] ? 1 : 0));
  for (const box of ignored) erase(changed, one.info, box);
  const count = changed.reduce((total, isChanged) => total + isChanged, 0);
  const box = around(componentsWhere(width, height, changed));
  return count > 0
    ? [
        {
          aspect: 'content',
          level: 'fail',
          message: `${plural(count, 'pixel')} changed, within ${box.width}×${box.height} px at ${box.x},${box.y}`,
          inMock: box,
          inApp: box,
        },
      ]
    : [];
}
