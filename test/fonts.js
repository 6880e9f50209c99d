import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const CJK_RUN = /[\u3000-\u9fff\uac00-\ud7af\uff00-\uffef]+/g;

function covers(face, text) {
  const ranges = [...face.matchAll(/U\+([\da-f]+)(?:-([\da-f]+))?/gi)];
  const isInRange = (code) =>
    ranges.some(([, from, to = from]) => code >= parseInt(from, 16) && code <= parseInt(to, 16));
  return [...text].some((character) => isInRange(character.codePointAt(0)));
}

/** Markup whose Chinese, Japanese or Korean text brings its own font, so that the machine needs none. */
export function withCjkFonts(markup) {
  const text = markup.match(CJK_RUN)?.join('');
  if (!text) return markup;
  const script = /\p{Script=Hangul}/u.test(text)
    ? 'kr'
    : /[\p{Script=Hiragana}\p{Script=Katakana}]/u.test(text)
      ? 'jp'
      : 'sc';
  const sheet = createRequire(import.meta.url).resolve(`@fontsource-variable/noto-sans-${script}/index.css`);
  const inline = (_, file) => `url(data:font/woff2;base64,${readFileSync(join(dirname(sheet), file), 'base64')})`;
  const faces = readFileSync(sheet, 'utf8')
    .match(/@font-face\s*\{[^}]*\}/g)
    .filter((face) => covers(face, text))
    .map((face) => face.replace(/font-family:[^;]*/, 'font-family: cjk').replace(/url\(([^)]*)\)/, inline));
  return `${markup.replace(CJK_RUN, '<span style="font-family:cjk">$&</span>')}<style>${faces.join('')}</style>`;
}
