import type { Finding } from '../../schemas/finding.js';
import { median } from '../support/lists.js';
import { clip, plural, round } from '../support/words.js';
import { contrast, hexOf } from './colour.js';
import { rightOf } from './geometry.js';
import type { Line, Reading } from './reading.js';

/** WCAG's floor for large text; below it no text passes. */
const LEAST_CONTRAST = 3;
const SURE = 0.88;

const isWordy = (line: Line): boolean =>
  line.width > line.height * 4.5 && line.height >= 11 && line.density < 0.6 && !/\p{N}/u.test(line.text);

/** Lines that look like writing and were not read. Many of them mean a script that the model does not know. */
export function unreadShare({ lines, isFromPage }: Reading): { unread: Line[]; share: number } {
  const wordy = isFromPage ? [] : lines.filter(isWordy);
  // An unknown script comes out as a few confident characters where there should be many.
  const unread = wordy.filter((line) => line.confidence < 0.75 || line.text.length < (line.width / line.height) * 0.55);
  return { unread, share: unread.length / Math.max(1, wordy.length) };
}

/** Faults that can be measured, one note for each kind. */
export function designFaults(reading: Reading, file: string): Finding[] {
  const sure = reading.lines.filter((line) => line.confidence >= SURE && line.text.length >= 4);
  const note = (rule: string, lines: Line[], describe: (line: Line) => string): Finding[] =>
    lines[0]
      ? [
          {
            rule,
            severity: 'note',
            file,
            message: `${describe(lines[0])}${lines.length > 1 ? ` Also ${plural(lines.length - 1, 'more line')}.` : ''}`,
          },
        ]
      : [];
  const ratioOf = (line: Line): number => contrast(line.colour, line.background);
  const quoted = (line: Line): string => `"${clip(line.text, 40)}" at ${line.x},${line.y}`;
  const usual = {
    density: median(sure.map(({ density }) => density)),
    height: median(sure.map(({ height }) => height)),
  };
  const garbled =
    sure.length >= 2 && unreadShare(reading).share < 0.4
      ? reading.lines.filter((line) => line.width > usual.height * 6 && line.confidence < 0.95 && line.density < 0.6)
      : [];
  return [
    ...note(
      'low-contrast',
      sure.filter((line) => ratioOf(line) < LEAST_CONTRAST && line.height >= 9).sort((a, b) => ratioOf(a) - ratioOf(b)),
      (line) =>
        `${quoted(line)} has contrast ${round(ratioOf(line))}:1 (${hexOf(line.colour)} on ${hexOf(line.background)}); text needs 4.5:1.`,
    ),
    ...note(
      'clipped-text',
      sure.filter((line) => line.x <= 0 || rightOf(line) >= reading.width - 2),
      (line) => `${quoted(line)} runs off the edge of the picture.`,
    ),
    ...note(
      'clipped-text',
      garbled.filter((line) => line.height < usual.height * 0.55 && line.text.length > 8),
      (line) => `The text at ${line.x},${line.y} seems cut off: it is ${line.height} px tall and barely legible.`,
    ),
    ...note(
      'overlapping-text',
      garbled.filter(
        (line) =>
          line.confidence < 0.6 &&
          line.height >= usual.height &&
          line.height < usual.height * 1.7 &&
          line.density > usual.density * 1.15,
      ),
      (line) => `The text at ${line.x},${line.y} is dense and barely legible, as when two lines overlap.`,
    ),
  ];
}
