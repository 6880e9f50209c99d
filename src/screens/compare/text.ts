import { distance as editDistance } from 'fastest-levenshtein';
import type { Box } from '../../../schemas/screen.js';
import { distance, hexOf } from '../colour.js';
import { areaOf, grown, middleX, middleY, sharedArea } from '../geometry.js';
import type { Line } from '../reading.js';
import { FILLER, fold } from '../wording.js';
import { quoted, type Difference, type Pair } from './difference.js';
import { gist, isRewrapped } from './paragraphs.js';

const likeness = (a: string, b: string): number => 1 - editDistance(a, b) / Math.max(a.length, b.length, 1);

/** `placeOf` says where a line of the mock is expected, which settles between lines that read alike. */
export function pairLines(mock: Line[], app: Line[], placeOf = (line: Box): Box => line): Pair<Line>[] {
  const gists = new Map([...mock, ...app].map((line) => [line, gist(line.text)]));
  const candidates = mock.flatMap((one) =>
    app.flatMap((other) => {
      const alike = likeness(gists.get(one) ?? '', gists.get(other) ?? '');
      return alike >= 0.75
        ? {
            one,
            other,
            cost:
              Math.hypot(middleX(placeOf(one)) - middleX(other), middleY(placeOf(one)) - middleY(other)) +
              (1 - alike) * 600,
          }
        : [];
    }),
  );
  const taken = new Set<Line>();
  return candidates
    .sort((a, b) => a.cost - b.cost)
    .flatMap(({ one, other }) => {
      if (taken.has(one) || taken.has(other)) return [];
      taken.add(one).add(other);
      return { name: quoted(one.text), mock: one, app: other };
    });
}

/** The same words with other numbers in them. */
export function changedFigures({ name, mock, app }: Pair<Line>): Difference[] {
  const digits = (line: Line): string =>
    line.text.replace(/(?<![\d.,])\b[01](?=\p{L})|(?<=\p{L})[01]/gu, '').replace(/\D/g, '');
  const [was, is] = [digits(mock), digits(app)];
  if (!was || !is || was === is || Math.min(mock.confidence, app.confidence) <= 0.95) return [];
  return [
    {
      aspect: 'content',
      level: 'partial',
      message: `${name} is changed to ${quoted(app.text)}`,
      inMock: mock,
      inApp: app,
    },
  ];
}

export function typeDifferences(pair: Pair<Line>): Difference[] {
  const { name, mock, app } = pair;
  const differ = (aspect: Difference['aspect'], message: string): Difference[] => [
    { aspect, level: 'partial', message, inMock: mock, inApp: app },
  ];
  const changed = changedFigures(pair);
  if (changed.length > 0) return changed;
  const [taller, wider] = [app.height / mock.height, app.width / mock.width];
  // A box that took in an icon reads as other text.
  const isSameText = gist(mock.text) === gist(app.text);
  if (
    isSameText &&
    Math.abs(app.height - mock.height) > 2 &&
    ((taller > 1.18 && wider > 1.18) || (taller < 0.85 && wider < 0.85))
  )
    return differ(
      'typography',
      `${name} is ${Math.round(Math.abs(wider - 1) * 100)}% ${wider > 1 ? 'larger' : 'smaller'}`,
    );
  if (distance(mock.background, app.background) > 40) return [];
  if (distance(mock.colour, app.colour) > 90)
    return differ('colours', `${name} is ${hexOf(app.colour)}, and ${hexOf(mock.colour)} in the mock`);
  const heavier = (app.density * app.height) / (mock.density * mock.height);
  return mock.text.length >= 5 && (heavier > 1.38 || heavier < 0.72)
    ? differ('typography', `${name} is ${heavier > 1 ? 'bolder' : 'lighter'}`)
    : [];
}

export const isFiller = ({ text }: Line): boolean => FILLER.test(fold(text)) || /undefined|NaN|\[object/.test(text);

interface Unpaired {
  mock: Line[];
  app: Line[];
  placeOf: (box: Box) => string;
  /** The pixels agree there, or the other picture has writing there that was not read. */
  looksSame: (line: Line) => boolean;
}

/** Text that only one picture has. A line may also be wrapped or grouped differently, which is no difference. */
export function contentDifferences(
  { mock, app, placeOf, looksSame }: Unpaired,
  allMock: Line[],
  allApp: Line[],
): Difference[] {
  const isRegrouped = (line: Line, others: Line[], own: Line[]): boolean => {
    const near = (list: Line[]): string =>
      list
        .filter((other) => sharedArea(grown(line, 600, line.height * 2.5), other) > 0)
        .map(({ text }) => gist(text))
        .join('');
    const [there, here] = [near(others), near(own)];
    const words = line.text
      .split(' ')
      .map(gist)
      .filter((word) => word.length > 1);
    return (
      words.length > 0 &&
      words.filter((word) => there.split(word).length >= here.split(word).length).length >= words.length * 0.8
    );
  };
  const lost = mock.filter(
    (line) => !looksSame(line) && !isRegrouped(line, allApp, allMock) && !isRewrapped(line, allMock, allApp),
  );
  const added = new Set(
    app.filter(
      (line) => !looksSame(line) && !isRegrouped(line, allMock, allApp) && !isRewrapped(line, allApp, allMock),
    ),
  );
  const differences = lost.map((line): Difference => {
    const successor = [...added].find(
      (other) => sharedArea(grown(line, 12, 4), other) > Math.min(areaOf(line), areaOf(other)) * 0.3,
    );
    if (!successor)
      return {
        aspect: 'components',
        level: 'fail',
        message: `${quoted(line.text)} is missing from ${placeOf(line)}`,
        inMock: line,
      };
    added.delete(successor);
    const message = isFiller(successor)
      ? `filler text ${quoted(successor.text)} stands in place of ${quoted(line.text)}`
      : `${quoted(line.text)} is changed to ${quoted(successor.text)}`;
    return {
      aspect: 'content',
      level: isFiller(successor) ? 'fail' : 'partial',
      message,
      inMock: line,
      inApp: successor,
    };
  });

  return [
    // A mock's own filler stands for whatever the app has there.
    ...differences.filter(({ inMock, inApp }) => !(inApp && lost.some((line) => line === inMock && isFiller(line)))),
    ...[...added].map((line): Difference => ({
      aspect: 'content',
      level: isFiller(line) ? 'fail' : 'partial',
      message: `${isFiller(line) ? 'filler text ' : ''}${quoted(line.text)} is in ${placeOf(line)}, and not in the mock`,
      inApp: line,
    })),
  ];
}
