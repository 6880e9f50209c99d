import { endOfBraces, SLASH_COMMENTS, type Outliner } from './outline.js';

export const go: Outliner = {
  files: /_test\.go$/,
  comments: SLASH_COMMENTS,
  find: (text, spanOf) =>
    [...text.matchAll(/^func (?:\([^)]*\) )?(Test(?!Main\b)\w*)\(/gm)].map(({ 1: name = '', index }) => ({
      ...spanOf(index, endOfBraces(text, index)),
      name,
    })),
};
