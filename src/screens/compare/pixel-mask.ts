import type { Box } from '../../../schemas/screen.js';
import type { Raster } from '../decode.js';
import { bottomOf, clamped, rightOf } from '../geometry.js';

/** Math.min for bytes, without the branch that a picture's noise would defeat. */
const lesser = (a: number, b: number): number => b + ((a - b) & ((a - b) >> 31));

/** Lowers each of `to` to what `from` has `stride` before or after it. */
function lowerToNeighbours(to: Uint8Array, from: Uint8Array, stride: number): void {
  for (let at = stride; at < to.length; at++) {
    to[at] = lesser(to[at] ?? 0, from[at - stride] ?? 0);
    to[at - stride] = lesser(to[at - stride] ?? 0, from[at] ?? 0);
  }
}

/** Gives each channel of `rgb`, in place, its least value within `reach` pixels. */
function spreadLeast(rgb: Uint8Array, width: number, reach: number): Uint8Array {
  const before = new Uint8Array(rgb.length);
  // Doubling the step covers the reach in a few passes.
  for (let covered = 0, step = 1; covered < reach; covered += step, step = Math.min(covered + 1, reach - covered)) {
    for (const stride of [3 * step, 3 * width * step]) {
      before.set(rgb);
      lowerToNeighbours(rgb, before, stride);
    }
  }
  return rgb;
}

function inverted(rgb: Uint8Array): Uint8Array {
  const negative = new Uint8Array(rgb.length);
  for (let at = 0; at < rgb.length; at++) negative[at] = 255 - (rgb[at] ?? 0);
  return negative;
}

/** For each pixel of `one`, how far its colour is from anything within `reach` of the same place in `other`. */
export function excessOf(one: Raster, other: Raster, reach: number): Uint8Array {
  const low = spreadLeast(new Uint8Array(other.rgb), other.width, reach);
  const high = inverted(spreadLeast(inverted(other.rgb), other.width, reach));
  const excess = new Uint8Array(one.width * one.height);
  for (let at = 0; at < one.rgb.length; at++) {
    const value = one.rgb[at] ?? 0;
    const beyond = Math.max((low[at] ?? 0) - value, value - (high[at] ?? 0));
    const pixel = (at / 3) | 0;
    if (beyond > (excess[pixel] ?? 0)) excess[pixel] = beyond;
  }
  return excess;
}

export function erase(mask: Uint8Array, size: Pick<Raster, 'width' | 'height'>, box: Box): void {
  const area = clamped(box, size);
  for (let y = area.y; y < bottomOf(area) && area.width > 0; y++)
    mask.fill(0, y * size.width + area.x, y * size.width + rightOf(area));
}

export function countOver(
  mask: Uint8Array,
  size: Pick<Raster, 'width' | 'height'>,
  box: Box,
  threshold: number,
): number {
  const area = clamped(box, size);
  let count = 0;
  for (let y = area.y; y < bottomOf(area); y++)
    for (let x = area.x; x < rightOf(area); x++) if ((mask[y * size.width + x] ?? 0) > threshold) count++;
  return count;
}

/** `raster` moved by a shift and cut to a size, its edges repeated where it runs out. */
export function aligned(
  raster: Raster,
  { width, height }: Pick<Raster, 'width' | 'height'>,
  shift: { x: number; y: number },
): Raster {
  const [rgb, grey] = [new Uint8Array(width * height * 3), new Uint8Array(width * height)];
  for (let y = 0; y < height; y++) {
    const row = Math.min(raster.height - 1, Math.max(0, y + shift.y)) * raster.width;
    for (let x = 0; x < width; x++) {
      const from = row + Math.min(raster.width - 1, Math.max(0, x + shift.x));
      grey[y * width + x] = raster.grey[from] ?? 0;
      for (let part = 0; part < 3; part++) rgb[(y * width + x) * 3 + part] = raster.rgb[from * 3 + part] ?? 0;
    }
  }
  return { width, height, rgb, grey };
}
