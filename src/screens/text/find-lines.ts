import type { Box } from '../../../schemas/screen.js';
import { groupBy, maxBy, median } from '../../support/lists.js';
import type { Component } from '../components.js';
import type { Raster } from '../decode.js';
import {
  areaOf,
  around,
  bottomOf,
  clamped,
  grown,
  middleY,
  overlapX,
  overlapY,
  rightOf,
  sharedArea,
  Unions,
} from '../geometry.js';

// Interface text stands on plain backgrounds, so its lines can be found from edges alone,
// several times faster than by the detection model.

const TALLEST_GLYPH = 260;
const BAND = 32;

/** A button or field outline: wide, with nothing of its own in the middle. */
function isOutline(part: Component): boolean {
  return (
    part.width > part.height * 1.3 &&
    part.height > 14 &&
    part.pixels < (part.width + part.height) * 2 * (part.height > 40 ? 4.5 : 2.9) &&
    part.pixels < areaOf(part) * 0.27
  );
}

function joinWhere(boxes: Box[], belong: (left: Box, right: Box) => boolean): Box[] {
  const sorted = boxes.toSorted((a, b) => a.x - b.x);
  const unions = new Unions();
  const bands = new Map<number, number[]>();
  for (const box of sorted) {
    const index = unions.add();
    for (let band = Math.floor(box.y / BAND); band <= bottomOf(box) / BAND; band++) {
      const near = (bands.get(band) ?? []).filter(
        (other) => rightOf(sorted[other] ?? box) + Math.max(40, (sorted[other]?.height ?? 0) * 2) >= box.x,
      );
      for (const other of near) if (belong(sorted[other] ?? box, box)) unions.join(other, index);
      bands.set(band, [...near, index]);
    }
  }
  return [...groupBy(sorted.keys(), (index) => unions.find(index)).values()].map((members) =>
    around(members.flatMap((index) => sorted[index] ?? [])),
  );
}

const sideBySide =
  (ratio: number, gap: number) =>
  (a: Box, b: Box): boolean => {
    const [short, tall] = a.height < b.height ? [a.height, b.height] : [b.height, a.height];
    return (
      tall <= short * ratio &&
      overlapY(a, b) >= short * 0.7 &&
      -overlapX(a, b) <= tall * gap &&
      (overlapX(a, b) < Math.min(a.width, b.width) || tall < short * 1.4 || tall < 30)
    );
  };

/** Dots, dashes, accents and the loose strokes of a Chinese character. */
function isFragmentOf(small: Box, line: Box): boolean {
  const fits = small.y >= line.y - line.height * 0.35 && bottomOf(small) <= bottomOf(line) + line.height * 0.3;
  // A word inside a small button's outline is no fragment of it.
  const isWord = small.height >= 8 && small.width > small.height * 1.4;
  return (
    fits &&
    !isWord &&
    small.height < line.height * 0.62 &&
    small.width <= line.height * 1.3 &&
    line.width > line.height * 0.9 &&
    -overlapX(small, line) <= line.height * 0.55
  );
}

/** Each fragment goes to one line only, or a dot between two lines would join them. */
function withFragments(boxes: Box[]): Box[] {
  const lines: Box[] = [];
  const bands = new Map<number, Box[]>();
  for (const box of boxes.toSorted((a, b) => b.height - a.height)) {
    const near = (bands.get(Math.floor(middleY(box) / BAND)) ?? []).filter((line) => isFragmentOf(box, line));
    const host = maxBy(near, (line) => overlapY(box, line) - Math.abs(middleY(box) - middleY(line)));
    if (host) Object.assign(host, around([host, box]));
    else {
      lines.push(box);
      for (
        let band = Math.floor((box.y - box.height / 2) / BAND);
        band <= (bottomOf(box) + box.height / 2) / BAND;
        band++
      )
        if (!bands.get(band)?.push(box)) bands.set(band, [box]);
    }
  }
  return lines;
}

/** Tightly set lines touch here and there. They part at a row with almost no edges in it. */
function splitRows(box: Box, edges: Uint8Array, width: number): Box[] {
  if (box.height < 18 || box.width < box.height * 2) return [box];
  const counts = Array.from({ length: box.height }, (_, row) =>
    edges
      .subarray((box.y + row) * width + box.x, (box.y + row) * width + rightOf(box))
      .reduce((total, edge) => total + edge, 0),
  );
  const margin = Math.max(7, Math.round(box.height * 0.12));
  const cut = maxBy([...counts.keys()].slice(margin, -margin), (row) => -(counts[row] ?? 0)) ?? 0;
  const weaker = Math.min(Math.max(...counts.slice(0, cut)), Math.max(...counts.slice(cut)));
  if ((counts[cut] ?? 0) > weaker * 0.12) return [box];
  return [
    { ...box, height: cut },
    { ...box, y: box.y + cut, height: box.height - cut },
  ].flatMap((part) => splitRows(part, edges, width));
}

/** Whether the pixels just round a box are of one shade, as they are round text and are not inside a photograph. */
export function standsOnPlain({ grey, width, height }: Raster, box: Box, share = 0.7): boolean {
  const ring = clamped(grown(box, 2), { width, height });
  const step = Math.max(1, ring.width >> 6);
  let [steady, total] = [0, 0];
  for (const y of [ring.y, bottomOf(ring) - 1]) {
    for (let x = ring.x + step; x < rightOf(ring); x += step, total++)
      if (Math.abs((grey[y * width + x] ?? 0) - (grey[y * width + x - step] ?? 0)) <= 4) steady++;
  }
  return steady >= total * share;
}

/** The outline of a near-square button, told by the word inside it. The model would read it as a Chinese character. */
const isFrame = (box: Box, lines: Box[]): boolean =>
  box.width < box.height * 2 &&
  lines.some((inner) => inner.height < box.height * 0.62 && sharedArea(box, inner) === areaOf(inner));

export interface Lines {
  boxes: Box[];
  /** So much looked like text and was not that the picture is probably a photograph in part. */
  busy: boolean;
}

export function findLines(raster: Raster, edges: Uint8Array, marks: Component[]): Lines {
  const glyphs = marks.filter(
    (part) =>
      part.height <= TALLEST_GLYPH &&
      !isOutline(part) &&
      !(part.height <= 4 && part.width > 30) &&
      !(part.width <= 3 && part.height > 26),
  );
  const words = joinWhere(glyphs, sideBySide(1.75, 0.75)).flatMap((box) => splitRows(box, edges, raster.width));
  const lines = joinWhere(withFragments(words), sideBySide(1.6, 0.8)).filter(
    (box) => box.height >= 6 && box.width >= box.height * 1.15 && box.width >= 10,
  );
  const boxes = lines.filter((box) => box.width > box.height * 8 || standsOnPlain(raster, box));
  const rejected = lines.length - boxes.length;
  return {
    boxes: boxes.filter((box) => !isFrame(box, boxes)),
    busy: rejected > 40 && median(lines.map(({ width, height }) => width / height)) < 3,
  };
}
