import type { Box } from '../../../schemas/screen.js';
import { componentsWhere } from '../components.js';
import type { Raster } from '../decode.js';
import { clamped, grown, scaled } from '../geometry.js';
import { runModel } from './models.js';

const MOST_PIXELS = 400_000;

/** Finds text with the detection model. Only pictures with photographs in them need it, and only for their larger text. */
export async function detectLines(raster: Raster): Promise<Box[]> {
  const step = Math.max(1, Math.sqrt((raster.width * raster.height) / MOST_PIXELS));
  const [width, height] = [Math.ceil(raster.width / step / 32) * 32, Math.ceil(raster.height / step / 32) * 32];
  const plane = width * height;
  const input = new Float32Array(plane * 3);
  for (let y = 0; y * step < raster.height - 1; y++) {
    for (let x = 0; x * step < raster.width - 1; x++) {
      const at = Math.floor(y * step) * raster.width + Math.floor(x * step);
      const shade =
        ((raster.grey[at] ?? 0) +
          (raster.grey[at + 1] ?? 0) +
          (raster.grey[at + raster.width] ?? 0) +
          (raster.grey[at + raster.width + 1] ?? 0)) /
        1020;
      input[y * width + x] = input[plane + y * width + x] = input[2 * plane + y * width + x] = (shade - 0.45) / 0.226;
    }
  }
  const { data } = await runModel('detectionPath', input, [1, 3, height, width]);
  // The model marks the core of each line, which is grown back to its full height.
  return componentsWhere(
    width,
    height,
    Uint8Array.from(data, (chance) => (chance > 0.3 ? 1 : 0)),
  )
    .filter((core) => core.height >= 3 && core.width > core.height * 1.5)
    .map((core) => clamped(scaled(grown(core, core.height * 0.5), step), raster));
}
