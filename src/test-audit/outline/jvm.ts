import { endOfBraces, SLASH_COMMENTS, type Outliner } from './outline.js';

const ANNOTATION = String.raw`@[\w.]+(?:\((?:"(?:[^"\\]|\\.)*"|[^()"]|\([^()]*\))*\))?\s+`;
const METHOD = new RegExp(
  String.raw`((?:${ANNOTATION})+)(?:\w+\s+)*?(?:void|fun)\s+(?:(\w+)|\x60([^\x60]+)\x60)\s*\(`,
  'g',
);
const CLASS = new RegExp(String.raw`^[ \t]*((?:${ANNOTATION})*(?:\w+ )*class (\w+))`, 'gm');

export const jvm: Outliner = {
  files: /(^|\/)\w*[tT]est\/.*\.(java|kt)$|(Tests?|IT)\.(java|kt)$/,
  comments: SLASH_COMMENTS,
  find(text, spanOf) {
    const classes = [...text.matchAll(CLASS)].map(({ 0: whole, 1: head = '', 2: name = '', index }) => ({
      ...spanOf(index + whole.length - head.length, endOfBraces(text, index + whole.length)),
      name,
    }));
    return [...text.matchAll(METHOD)]
      .filter(([, annotations = '']) => /@(\w+\.)*(Parameterized|Repeated)?Test\b/.test(annotations))
      .map(({ 0: head, 1: annotations = '', 2: plain, 3: quoted = '', index }) => ({
        ...spanOf(index, endOfBraces(text, index + head.length)),
        name: plain ?? quoted,
        suite: classes.findLast(({ start, end }) => start < index && index < end),
        labels: [...annotations.matchAll(/@(?:DisplayName|Tag|Description)\("(.*?)"\)/g)].map(
          ([, label = '']) => label,
        ),
      }));
  },
};
