import type { Box } from '../../../schemas/screen.js';
import { clip } from '../../support/words.js';
import type { Raster } from '../decode.js';
import type { Line } from '../reading.js';
import type { Region } from '../regions.js';

export interface Difference {
  aspect: 'layout' | 'sizing' | 'colours' | 'typography' | 'components' | 'content';
  level: 'fail' | 'partial';
  message: string;
  /** Where it is in each picture, in the mock's pixels. */
  inMock?: Box;
  inApp?: Box;
}

/** One picture as structure, in the mock's pixels. */
export interface Scene {
  raster: Raster;
  lines: Line[];
  /** All that was read in it, however doubtfully, row by row. */
  scraps: Line[];
  regions: Region[];
  /** Icons, photographs and illustrations, each as one thing. */
  figures: Box[];
}

export interface Shift {
  x: number;
  y: number;
}

/** Something found in both pictures. `name` is how to speak of it. */
export interface Pair<T extends Box> {
  name: string;
  mock: T;
  app: T;
}

export const quoted = (text: string): string => `'${clip(text, 40)}'`;

export const inWords = ({ x, y }: Shift, least: number): string =>
  [
    Math.abs(x) > least && `${Math.round(Math.abs(x))} px ${x > 0 ? 'right' : 'left'}`,
    Math.abs(y) > least && `${Math.round(Math.abs(y))} px ${y > 0 ? 'down' : 'up'}`,
  ]
    .filter(Boolean)
    .join(' and ');

/** Of the moves of a box's start, middle and end, the smallest: text in another font keeps one of them in place. */
export function moveOf({ mock, app }: Pair<Box>): Shift {
  const least = (start: number, grown: number): number =>
    [start, start + grown / 2, start + grown].reduce((a, b) => (Math.abs(b) < Math.abs(a) ? b : a));
  return { x: least(app.x - mock.x, app.width - mock.width), y: least(app.y - mock.y, app.height - mock.height) };
}

export interface Options {
  tolerance: number;
  ignored: Box[];
}
