import type { Box } from '../../../schemas/screen.js';
import { maxBy } from '../../support/lists.js';
import type { Line } from '../reading.js';
import { moveOf, quoted, type Difference, type Scene } from './difference.js';

import { edgesOf } from '../components.js';
import { around, gapBetween, grown, holdsMiddleOf, overlapY, sharedArea } from '../geometry.js';
import type { Anchors } from './anchors.js';
import { placeIn } from './panels.js';
import { gist, gistOf, holds, isRewrapped, paragraphsOf, SHORTEST_PASSAGE } from './paragraphs.js';
import { countOver, erase } from './pixel-mask.js';
import { isFiller } from './text.js';

/** Less sure readings are of icons and patterns as often as of words. */
const SURE = 0.9;
const STRONG_EDGE = 30;
/** Writing that was not read still leaves about as many edges. */
const LEAST_INK_SHARE = 0.45;
// In heights of a line of text.
const REACH = { across: 2, down: 0.8 };

const isWords = ({ text, confidence }: Line): boolean => confidence >= SURE && /\p{L}{2}|\d{2}/u.test(text);
const textOf = (lines: Line[]): string => quoted(lines.map(({ text }) => text).join(' '));
const reachOf = (place: Box): Box => grown(place, place.height * REACH.across, place.height * REACH.down);

const LEAST_LETTERS = 10;
const MOST_MISREAD = 0.35;

/** What is paired with one line cannot stand for another too. */
const spareScrapsOf = ({ scraps }: Scene, { pairs }: Anchors, side: 'mock' | 'app'): Line[] =>
  scraps.filter((scrap) => !pairs.some((pair) => holdsMiddleOf(pair[side], scrap)));

/** Whether a long line is among what was read badly or in pieces, as widely spaced or faint text is. */
function isAmongScraps(scraps: Line[], line: Line): boolean {
  const words = gist(line.text);
  const doubtful = scraps.filter(({ confidence }) => confidence < SURE);
  const near = (scrap: Line): Line[] =>
    scraps.filter((other) => overlapY(scrap, other) > -scrap.height && gapBetween(scrap, other) < scrap.height * 16);
  const inOrder = (a: Line, b: Line): number => (overlapY(a, b) > a.height / 2 ? a.x - b.x : a.y - b.y);
  return (
    words.length >= LEAST_LETTERS &&
    doubtful.some((scrap) => holds(gistOf(near(scrap).sort(inOrder)), words, MOST_MISREAD))
  );
}

/** A heading that breaks elsewhere is in the other picture, though none of its lines is. */
function isPartOf(lines: Line[], line: Line): boolean {
  const words = gist(line.text);
  return words.length >= SHORTEST_PASSAGE && holds(gistOf(lines), words);
}

/** Lines that lie close together, as those of one card do. */
function clustersOf(lines: Line[]): Line[][] {
  const clusters: Line[][] = [];
  for (const line of lines) {
    const own = clusters.find((cluster) => cluster.some((other) => gapBetween(line, other) < line.height * 2.5));
    if (own) own.push(line);
    else clusters.push([line]);
  }
  return clusters;
}

function changed(from: Line[], to: Line[]): Difference[] {
  // A mock's own filler stands for whatever the app has there.
  if (from.some(isFiller)) return [];
  const hasFiller = to.some(isFiller);
  const message = hasFiller
    ? `filler text ${textOf(to)} stands in place of ${textOf(from)}`
    : `${textOf(from)} is changed to ${textOf(to)}`;
  return [
    { aspect: 'content', level: hasFiller ? 'fail' : 'partial', message, inMock: around(from), inApp: around(to) },
  ];
}

/** Text that is changed, missing or added, wherever the rest has moved to. */
export function textByContent(mock: Scene, app: Scene, anchors: Anchors): Difference[] {
  const { pairs } = anchors;
  const mockScraps = spareScrapsOf(mock, anchors, 'mock');
  const appScraps = spareScrapsOf(app, anchors, 'app');
  const [mockEdges, appEdges] = [edgesOf(mock.raster, STRONG_EDGE), edgesOf(app.raster, STRONG_EDGE)];
  const isNear = (line: Line, other: Box): boolean =>
    anchors.placesOf(line).some((place) => sharedArea(reachOf(place), other) > 0);
  // "80 / 100" may be read as one line in one picture, and as two in the other.
  const isRegrouped = (line: Line, there: Line[], paired: (other: Line) => Line | undefined): boolean => {
    const spare = there.filter((other) => gist(paired(other)?.text ?? '') !== gist(other.text));
    return holds(gistOf(spare.toSorted((a, b) => a.x - b.x)), gist(line.text));
  };
  const mockOf = (line: Line): Line | undefined => pairs.find((pair) => pair.app === line)?.mock;
  const appOf = (line: Line): Line | undefined => pairs.find((pair) => pair.mock === line)?.app;
  const lost = mock.lines.filter(
    (line) =>
      isWords(line) &&
      !appOf(line) &&
      !isRewrapped(line, mock.lines, app.lines) &&
      !isRegrouped(
        line,
        app.lines.filter((other) => isNear(line, other)),
        mockOf,
      ),
  );
  const added = new Set(
    app.lines.filter(
      (line) =>
        isWords(line) &&
        !mockOf(line) &&
        !isRewrapped(line, app.lines, mock.lines) &&
        !isRegrouped(
          line,
          mock.lines.filter((other) => isNear(other, line)),
          appOf,
        ),
    ),
  );

  const differences: Difference[] = [];
  const missing: Line[] = [];
  for (const paragraph of paragraphsOf(lost)) {
    const [place] = anchors.placesOf(around(paragraph));
    const candidates = paragraphsOf([...added]).filter((lines) =>
      paragraph.some((line) => isNear(line, around(lines))),
    );
    const successor = maxBy(
      candidates,
      (lines) => -gapBetween(place, around(lines)) - Math.abs(around(lines).y - place.y),
    );
    for (const line of successor ?? []) added.delete(line);
    if (successor) differences.push(...changed(paragraph, successor));
    else missing.push(...paragraph.filter((line) => !isPartOf([...added], line)));
  }
  for (const line of app.lines) if (mockOf(line)) erase(appEdges, app.raster, grown(line, 2));
  const isUnreadThere = (line: Line): boolean =>
    anchors
      .placesOf(line)
      .some(
        (place) =>
          countOver(appEdges, app.raster, grown(place, 3), 0) >
          countOver(mockEdges, mock.raster, line, 0) * LEAST_INK_SHARE,
      );
  for (const cluster of clustersOf(missing.filter((line) => !isUnreadThere(line) && !isAmongScraps(appScraps, line)))) {
    const inMock = around(cluster);
    const [inApp] = anchors.placesOf(inMock);
    const isBelowFold = inApp.y + (cluster[0]?.height ?? 0) > app.raster.height;
    const where = isBelowFold
      ? "lies below the screenshot's edge, and could not be compared"
      : `is missing from ${placeIn(mock, inMock)}`;
    differences.push({
      aspect: 'components',
      level: isBelowFold ? 'partial' : 'fail',
      message: `${textOf(cluster)} ${where}`,
      inMock,
      inApp,
    });
  }
  const unpairedInMock = paragraphsOf(mock.lines.filter((line) => !appOf(line))).flat();
  for (const line of added) if (isPartOf(unpairedInMock, line)) added.delete(line);
  const isUnreadInMock = (line: Line): boolean => {
    const move = moveOf(maxBy(pairs, (pair) => -gapBetween(pair.app, line)) ?? { name: '', mock: line, app: line });
    const place = grown({ ...line, x: line.x - move.x, y: line.y - move.y }, 3);
    const isTaken = mock.lines.some(
      (other) => appOf(other) && other.height < line.height * 1.6 && holdsMiddleOf(grown(other, 3), place),
    );
    return (
      !isTaken &&
      countOver(mockEdges, mock.raster, place, 0) > countOver(appEdges, app.raster, line, 0) * LEAST_INK_SHARE
    );
  };
  for (const cluster of clustersOf(
    [...added].filter((line) => isFiller(line) || !(isUnreadInMock(line) || isAmongScraps(mockScraps, line))),
  )) {
    const hasFiller = cluster.some(isFiller);
    const message = `${hasFiller ? 'filler text ' : ''}${textOf(cluster)} is not in the mock`;
    differences.push({ aspect: 'content', level: hasFiller ? 'fail' : 'partial', message, inApp: around(cluster) });
  }
  return differences;
}
