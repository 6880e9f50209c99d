import { stemmer } from 'stemmer';
import { spaced } from '../project/words.js';

const FILLER = new Set(
  (
    'a an the and or of to in on at by for from with as is are be been was it its this that these those when then given if while where shall should must can will not no ' +
    'each every any all into after before than their they them has have does do only also there which up out so but again own one'
  ).split(' '),
);

/** Words that nearly any criterion or test could hold. They never count toward a link. */
const GENERIC = new Set(
  'user app application system show display see appear visible click tap press button page screen view test step check verify expect id data text name role get able work correctly use await png screenshot journey'
    .split(' ')
    .map(stemmer),
);

/** A text's telling words, by stem. Chinese and Japanese are cut into pairs of characters. */
export function keywordsOf(text: string): Map<string, string> {
  const words = spaced(text)
    .split(' ')
    .flatMap((word) =>
      /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}]/u.test(word)
        ? [...word].slice(1).map((character, index) => [...word][index] + character)
        : word,
    );
  const telling = words.filter((word) => word.length > 1 && !/^\d+$/.test(word) && !FILLER.has(word));
  return new Map(telling.map((word): [string, string] => [stemmer(word), word]).filter(([stem]) => !GENERIC.has(stem)));
}
