import sharp, { type OverlayOptions } from 'sharp';
import type { Picture } from '../../schemas/result.js';
import type { Box } from '../../schemas/screen.js';
import { escapeHtml } from '../support/html.js';
import { clip } from '../support/words.js';
import { openPicture, sizeOf } from './decode.js';
import { clamped, grown, scaled } from './geometry.js';

/** MCP clients take pictures up to this many pixels a side. */
export const LONGEST_SIDE = 2000;
export const COLOURS = { bad: '#d92d20', doubtful: '#b54708', good: '#344054' };

export interface Tile {
  bytes?: Buffer;
  label: string;
  colour: string;
  /** In the picture's own pixels. */
  marks: { box: Box; colour: string; label?: string }[];
}

const LABEL_HEIGHT = 26;
const GUTTER = 8;

async function thumbnailOf(
  tile: Tile,
  cell: { width: number; height: number },
): Promise<{ layer: OverlayOptions; factor: number; top: number } | undefined> {
  try {
    if (!tile.bytes) return undefined;
    const size = await sizeOf(tile.bytes);
    // Of a very tall page, the screenful round the first mark is shown.
    const height = Math.min(
      size.height,
      Math.round(Math.max(size.width * 2.3, (size.width * cell.height) / cell.width)),
    );
    const top = Math.round(Math.max(0, Math.min(size.height - height, (tile.marks[0]?.box.y ?? 0) - height / 2)));
    const factor = Math.min(cell.width / size.width, cell.height / height);
    const picture = openPicture(tile.bytes).extract({ left: 0, top, width: size.width, height });
    const { data, info } = await picture
      .resize(Math.max(1, Math.floor(size.width * factor)), Math.max(1, Math.floor(height * factor)), {
        kernel: 'cubic',
      })
      .flatten({ background: '#fff' })
      .toColourspace('srgb')
      .raw({ depth: 'uchar' })
      .toBuffer({ resolveWithObject: true });
    return {
      factor,
      top,
      layer: { input: data, raw: { width: info.width, height: info.height, channels: info.channels } },
    };
  } catch {
    return undefined;
  }
}

/** Lays pictures out in a grid, each under its label, with its marks boxed. */
export async function drawTiles(
  tiles: Tile[],
  columns: number,
  cell: { width: number; height: number },
): Promise<Picture> {
  const pitch = { x: cell.width + GUTTER, y: cell.height + LABEL_HEIGHT + GUTTER };
  const size = {
    width: Math.min(columns, tiles.length) * pitch.x + GUTTER,
    height: Math.ceil(tiles.length / columns) * pitch.y + GUTTER,
  };
  const layers: OverlayOptions[] = [];
  const shapes: string[] = [];
  const text = (x: number, y: number, words: string, fill: string): string =>
    `<text x="${x}" y="${y}" font-family="sans-serif" font-size="14" font-weight="bold" fill="${fill}">${escapeHtml(words.replace(/\p{Cc}/gu, ' '))}</text>`;
  for (const [index, thumbnail] of (await Promise.all(tiles.map((tile) => thumbnailOf(tile, cell)))).entries()) {
    const [tile, left, top] = [
      tiles[index],
      GUTTER + (index % columns) * pitch.x,
      GUTTER + Math.floor(index / columns) * pitch.y,
    ];
    if (!tile) continue;
    shapes.push(
      `<rect x="${left}" y="${top}" width="${cell.width}" height="${LABEL_HEIGHT}" fill="${tile.colour}"/>`,
      text(left + 6, top + 18, clip(tile.label, Math.floor(cell.width / 8.6)), '#fff'),
    );
    if (!thumbnail) continue;
    layers.push({ ...thumbnail.layer, left, top: top + LABEL_HEIGHT });
    for (const { box, colour, label } of tile.marks) {
      const { x, y, width, height } = clamped(
        grown(scaled({ ...box, y: box.y - thumbnail.top }, thumbnail.factor), 3),
        cell,
      );
      if (width <= 0 || height <= 0) continue;
      shapes.push(
        `<rect x="${left + x}" y="${top + LABEL_HEIGHT + y}" width="${width}" height="${height}" fill="none" stroke="${colour}" stroke-width="2.5"/>`,
      );
      if (label) shapes.push(text(left + x + 3, top + LABEL_HEIGHT + Math.max(14, y - 4), label, colour));
    }
  }
  layers.push({
    input: Buffer.from(
      `<svg xmlns="http://www.w3.org/2000/svg" width="${size.width}" height="${size.height}">${shapes.join('')}</svg>`,
    ),
  });
  const data = await sharp({ create: { ...size, channels: 3, background: '#d0d5dd' } })
    .composite(layers)
    .jpeg({ quality: 82 })
    .toBuffer();
  return { data, mimeType: 'image/jpeg' };
}

/** One picture, or a region of it, at full size as far as clients allow. */
export async function closeUp(bytes: Buffer, region: Box): Promise<Picture> {
  const picture = openPicture(bytes).extract({
    left: region.x,
    top: region.y,
    width: region.width,
    height: region.height,
  });
  return {
    data: await picture
      .resize(LONGEST_SIDE, LONGEST_SIDE, { fit: 'inside', withoutEnlargement: true })
      .png()
      .toBuffer(),
    mimeType: 'image/png',
  };
}
