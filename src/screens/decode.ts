import sharp from 'sharp';
import { LIMITS } from '../support/limits.js';
import { messageOf, refuse } from '../support/refusal.js';
import type { Colour } from './colour.js';

export interface Raster {
  width: number;
  height: number;
  rgb: Uint8Array;
  grey: Uint8Array;
}

// Each picture is decoded once; keeping it would only cost memory.
sharp.cache(false);

export const openPicture = (bytes: Buffer): ReturnType<typeof sharp> =>
  sharp(bytes, { failOn: 'error', limitInputPixels: LIMITS.picturePixels, autoOrient: true });

/** Reads the header alone, so that an oversized picture is refused before any of it is decoded. */
export async function sizeOf(bytes: Buffer): Promise<{ width: number; height: number; hasAlpha: boolean }> {
  const isPicture = /^(\x89PNG|\xff\xd8\xff|RIFF[^]{4}WEBP)/.test(bytes.toString('latin1', 0, 12));
  if (!isPicture)
    refuse(
      bytes.length === 0
        ? 'The file is empty.'
        : bytes.includes('git-lfs')
          ? 'It is a Git LFS pointer; run `git lfs pull`.'
          : 'It is not a PNG, JPEG or WebP picture.',
    );
  const { autoOrient, hasAlpha } = await sharp(bytes, { limitInputPixels: false })
    .metadata()
    .catch((error: unknown) => refuse(`It is damaged: ${messageOf(error)}`));
  const { width, height } = autoOrient;
  if (width * height > LIMITS.picturePixels)
    refuse(`It is ${width}×${height}, over the limit of ${LIMITS.picturePixels / 1e6} million pixels.`);
  return { width, height, hasAlpha };
}

/** White, unless what borders on the transparency is itself light, as white text is. */
function backdropFor(rgba: Uint8Array): number {
  let [bordering, light] = [0, 0];
  for (let at = 0; at < rgba.length - 12; at += 4 * 7) {
    if ((rgba[at + 3] ?? 0) < 200 || (rgba[at + 15] ?? 0) > 20) continue;
    bordering++;
    if ((rgba[at + 1] ?? 0) > 200) light++;
  }
  return light > bordering * 0.7 ? 24 : 255;
}

export async function decodePicture(bytes: Buffer, width?: number): Promise<Raster> {
  const picture = openPicture(bytes).toColourspace('srgb');
  const { data, info } = await (width ? picture.resize({ width }) : picture)
    .raw({ depth: 'uchar' })
    .toBuffer({ resolveWithObject: true })
    .catch((error: unknown) => refuse(`It is truncated or damaged: ${messageOf(error).split('\n')[0]}`));
  const { channels } = info;
  const count = info.width * info.height;
  const rgb = channels === 3 ? data : new Uint8Array(count * 3);
  const grey = new Uint8Array(count);
  if (channels === 4) {
    const backdrop = backdropFor(data);
    for (let pixel = 0; pixel < count; pixel++) {
      const alpha = data[pixel * 4 + 3] ?? 0;
      for (let part = 0; part < 3; part++)
        rgb[pixel * 3 + part] = ((data[pixel * 4 + part] ?? 0) * alpha + backdrop * (255 - alpha)) / 255;
    }
  }
  for (let pixel = 0; pixel < count; pixel++)
    grey[pixel] = (77 * (rgb[pixel * 3] ?? 0) + 150 * (rgb[pixel * 3 + 1] ?? 0) + 29 * (rgb[pixel * 3 + 2] ?? 0)) >> 8;
  return { width: info.width, height: info.height, rgb, grey };
}

export function colourAt({ rgb, width, height }: Raster, x: number, y: number): Colour {
  const at =
    (Math.min(height - 1, Math.max(0, Math.round(y))) * width + Math.min(width - 1, Math.max(0, Math.round(x)))) * 3;
  return [rgb[at] ?? 0, rgb[at + 1] ?? 0, rgb[at + 2] ?? 0];
}
