import { oncePer } from '../../support/once.js';
import { distance } from '../colour.js';
import { bottomOf, middleY, overlapX } from '../geometry.js';
import type { Line } from '../reading.js';
import { fold } from '../wording.js';
/** Without what reading gets wrong: case, spaces, marks, doubled letters and look-alikes. */
export const gist = (text: string): string =>
  fold(text)
    .replace(/[^\p{L}\p{N}]/gu, '')
    .replace(/[1i]/g, 'l')
    .replaceAll('0', 'o')
    .replace(/(\p{L})\1/gu, '$1');

// In heights of a line of text.
const WRAP_GAP = 1.1;
const SAME_SIZE = 0.4;
const SAME_INK = 70;
/** Shorter text is found by chance inside other words. */
export const SHORTEST_PASSAGE = 7;
const MISREAD_SHARE = 0.12;

function continues(above: Line, line: Line): boolean {
  const height = Math.max(above.height, line.height);
  return (
    line.y > middleY(above) &&
    line.y - bottomOf(above) < height * WRAP_GAP &&
    overlapX(above, line) > Math.min(above.width, line.width) * 0.7 &&
    Math.abs(above.height - line.height) <= height * SAME_SIZE &&
    distance(above.colour, line.colour) < SAME_INK
  );
}

export const paragraphsOf = oncePer((lines: Line[]): Line[][] => {
  const paragraphs: Line[][] = [];
  for (const line of lines.toSorted((a, b) => a.y - b.y)) {
    const own = paragraphs.find((paragraph) => continues(paragraph.at(-1) ?? line, line));
    if (own) own.push(line);
    else paragraphs.push([line]);
  }
  return paragraphs;
});

/** Whether `whole` has `part` somewhere in it, but for a few misread letters. */
export function holds(whole: string, part: string, misread = MISREAD_SHARE): boolean {
  let row = Array.from({ length: part.length + 1 }, (_, index) => index);
  for (const letter of whole) {
    const next = [0];
    for (let at = 1; at <= part.length; at++) {
      const swapped = (row[at - 1] ?? 0) + Number(part[at - 1] !== letter);
      next.push(Math.min(swapped, (row[at] ?? 0) + 1, (next[at - 1] ?? 0) + 1));
    }
    row = next;
    if ((row[part.length] ?? 0) <= part.length * misread) return true;
  }
  return false;
}

export const gistOf = (lines: Line[]): string => gist(lines.map(({ text }) => text).join(''));

/** Whether the other picture has a line's words, broken into lines in another way. */
export function isRewrapped(line: Line, own: Line[], others: Line[]): boolean {
  const paragraph = paragraphsOf(own).find((lines) => lines.includes(line)) ?? [line];
  // A short last line is known by the line before it.
  const at = paragraph.indexOf(line);
  const passage =
    gist(line.text).length >= SHORTEST_PASSAGE * 2 ? [line] : paragraph.slice(Math.max(0, at - 1), at + (at ? 1 : 2));
  const words = gistOf(passage);
  if (words.length < SHORTEST_PASSAGE) return false;
  const count = (lines: Line[]): number => paragraphsOf(lines).filter((other) => holds(gistOf(other), words)).length;
  return count(others) >= count(own);
}
