import type { Colour } from './colour.js';
import { RunJoiner, type Component } from './components.js';
import { colourAt, type Raster } from './decode.js';

/** An area of one colour or a gentle gradient: a panel, a button, a field. */
export interface Region extends Component {
  colour: Colour;
}

const TOLERANCE = 2;

/** Every second pixel of every second row: enough for large plain shapes, at a quarter of the cost. */
export function halved({ rgb, grey, width, height }: Raster): Raster {
  const half = { width: width >> 1, height: height >> 1 };
  const [smallRgb, smallGrey] = [
    new Uint8Array(half.width * half.height * 3),
    new Uint8Array(half.width * half.height),
  ];
  for (let y = 0, to = 0; y < half.height; y++) {
    for (let from = y * 2 * width, end = from + half.width * 2; from < end; from += 2, to++) {
      smallGrey[to] = grey[from] ?? 0;
      smallRgb[to * 3] = rgb[from * 3] ?? 0;
      smallRgb[to * 3 + 1] = rgb[from * 3 + 1] ?? 0;
      smallRgb[to * 3 + 2] = rgb[from * 3 + 2] ?? 0;
    }
  }
  return { ...half, rgb: smallRgb, grey: smallGrey };
}

export function regionsOf(raster: Raster, smallest: number): Region[] {
  const { rgb, width, height } = raster;
  const alike = (a: number, b: number): boolean =>
    Math.abs((rgb[a] ?? 0) - (rgb[b] ?? 0)) <= TOLERANCE &&
    Math.abs((rgb[a + 1] ?? 0) - (rgb[b + 1] ?? 0)) <= TOLERANCE &&
    Math.abs((rgb[a + 2] ?? 0) - (rgb[b + 2] ?? 0)) <= TOLERANCE;
  const joiner = new RunJoiner();
  for (let y = 0; y < height; y++) {
    joiner.nextRow();
    const row = y * width * 3;
    const joinsAbove = (x: number): boolean => alike(row + x * 3, row + (x - width) * 3);
    for (let from = 0, x = 1; x <= width; x++) {
      if (x < width && alike(row + x * 3, row + x * 3 - 3)) continue;
      if (x - from >= 3) joiner.add(y, from, x, 0, joinsAbove);
      from = x;
    }
  }
  return joiner
    .components()
    .filter((part) => part.width >= smallest && part.height >= smallest)
    .map((part) => ({ ...part, colour: colourAt(raster, part.seedX, part.seedY) }));
}
