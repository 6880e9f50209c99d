import { setImmediate as breathe } from 'node:timers/promises';
import { hashOf } from '../../support/hash.js';
import { groupBy, median, sum } from '../../support/lists.js';
import { isReddish } from '../colour.js';
import { knownLines, learn, sharing, type LineNews, type Recognised } from './known-lines.js';
import { ALPHABET, runModel } from './models.js';
import { columnAt, drawStrip, STRIP_HEIGHT, stripWidth, widestGap, type Cutting } from './strip.js';

// The model's cost goes by width. Narrowed text loses a letter now and then, which is enough to skim by;
// lines that could decide a state are read at their natural width.
const SKIMMED = 0.62;
const CAREFUL = 0.95;
const DOUBTFUL = 0.86;
const MAY_DECIDE =
  /er+o|fa[il]{1,2}[eu]d?|loa?d|^\W*n[oi]|und?e?f|NaN|obj|ipsum|wrong|unable|cou?ldn|can.?t|empty|404|50\d|[a-z]\.[a-z]{4}|u0|[\\&{]|fehl|kein|aucun|carga|charg/i;
/** A screen with less text than this, in strip pixels, is read carefully throughout. */
const LITTLE_TEXT = 1500;
const FEW_LINES = 4;
// Wider batches fall out of the processor's cache and are slower than single lines.
const BATCH_WIDTH = 192;
const MOST_REMEMBERED = 20_000;

function decode(scores: Float32Array, steps: number, cutting: Cutting, squeeze: number): Recognised {
  const classes = scores.length / steps;
  const letters: { letter: string; chance: number; column: number }[] = [];
  for (let step = 0, previous = 0; step < steps; step++) {
    const from = step * classes;
    let best = 0;
    // The scores sum to 1, so one over a half is the winner.
    for (let index = 1; index < classes && (scores[from + best] ?? 0) <= 0.5; index++)
      if ((scores[from + index] ?? 0) > (scores[from + best] ?? 0)) best = index;
    if (best !== 0 && best !== previous)
      letters.push({
        letter: ALPHABET[best] ?? '',
        chance: scores[from + best] ?? 0,
        column: columnAt(cutting, ((step + 0.5) * stripWidth(cutting, squeeze)) / steps, squeeze),
      });
    previous = best;
  }
  // The model often drops spaces, so they are put back where the pixels show a gap.
  const gaps = letters.map(({ column }, index) => widestGap(cutting, letters[index - 1]?.column ?? column, column));
  const space = Math.max(cutting.height * 0.22, median(gaps) * 2 + 1, 3);
  const text = letters
    .map(({ letter }, index) =>
      (gaps[index] ?? 0) >= space && /[\p{Script=Latin}\d]/u.test(letter) ? ` ${letter}` : letter,
    )
    .join('');
  const chances = letters.filter(({ letter }) => letter !== ' ').map(({ chance }) => chance);
  return { text: text.replace(/\s+/g, ' ').trim(), confidence: chances.length > 0 ? sum(chances) / chances.length : 0 };
}

async function readBatch(batch: [string, Cutting][], width: number, squeeze: number): Promise<LineNews> {
  const size = 3 * STRIP_HEIGHT * width;
  const input = new Float32Array(batch.length * size);
  batch.forEach(([, cutting], index) => drawStrip(cutting, input.subarray(index * size, (index + 1) * size), squeeze));
  const { data, shape } = await runModel('recognitionPath', input, [batch.length, 3, STRIP_HEIGHT, width]);
  const length = data.length / batch.length;
  return {
    lines: batch.map(([key, cutting], index) => [
      key,
      decode(data.subarray(index * length, (index + 1) * length), shape[1] ?? 1, cutting, squeeze),
    ]),
  };
}

/** Reads the lines not read before; short ones of one width go through the model together. */
async function readAll(cuttings: Cutting[], squeeze: number): Promise<Map<Cutting, Recognised | undefined>> {
  const keys = new Map(cuttings.map((cutting) => [cutting, `${squeeze} ${cutting.width} ${hashOf(cutting.ink)}`]));
  const distinct = new Map([...keys].map(([cutting, key]) => [key, cutting]));
  const groups = [...groupBy(distinct, ([, cutting]) => stripWidth(cutting, squeeze))];
  for (const [width, group] of groups.sort(([a], [b]) => (sharing.backwards ? b - a : a - b))) {
    for (let unread; (unread = group.filter(([key]) => !knownLines.has(key))).length > 0;) {
      const news = await readBatch(unread.slice(0, Math.ceil(BATCH_WIDTH / width)), width, squeeze);
      learn(news);
      sharing.announce(news);
      // Lets in what the other worker has read meanwhile.
      await breathe();
    }
  }
  return new Map([...keys].map(([cutting, key]) => [cutting, knownLines.get(key)]));
}

export async function recognise(cuttings: Cutting[], isCareful: boolean): Promise<Recognised[]> {
  if (knownLines.size > MOST_REMEMBERED) knownLines.clear();
  const usualHeight = median(cuttings.map(({ height }) => height));
  const isLittle =
    cuttings.length <= FEW_LINES || sum(cuttings.map((cutting) => stripWidth(cutting, SKIMMED))) < LITTLE_TEXT;
  const isHeadline = ({ width, height }: Cutting): boolean => height > usualHeight * 1.3 && width > height * 3;
  const isRed = ({ colour, background, width, height }: Cutting): boolean =>
    (isReddish(colour) || isReddish(background)) && width > height * 6;
  const skimmed = await readAll(
    isLittle || isCareful ? [] : cuttings.filter((cutting) => !isHeadline(cutting) && !isRed(cutting)),
    SKIMMED,
  );
  const deservesCare = (cutting: Cutting): boolean => {
    const read = skimmed.get(cutting);
    return (
      !read ||
      (read.text.length < 60 && (MAY_DECIDE.test(read.text) || (read.confidence < DOUBTFUL && read.text.length > 8)))
    );
  };
  const careful = await readAll(cuttings.filter(deservesCare), CAREFUL);
  const read = cuttings.map((cutting) => ({
    cutting,
    ...(careful.get(cutting) ?? skimmed.get(cutting) ?? { text: '', confidence: 0 }),
  }));
  const holed = read.filter(
    ({ cutting: { width, height }, text, confidence }) =>
      height >= 13 &&
      width > height * 3 &&
      !/[a-z]{2}|\d{2}/i.test(text) &&
      (confidence < 0.85 || text.length < (width / height) * 0.9),
  );
  if (holed.some(({ text }) => /\p{Script=Han}/u.test(text)) || holed.length > read.length * 0.1) {
    const { readJapanese } = await import('./japanese.js');
    let misses = 0;
    for (const line of holed.sort((a, b) => b.cutting.width - a.cutting.width)) {
      const japanese = misses < 3 ? await readJapanese(line.cutting) : undefined;
      misses = japanese ? -Infinity : misses + 1;
      Object.assign(line, japanese);
    }
  }
  return read;
}
