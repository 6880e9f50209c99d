import { endOfBraces, SLASH_COMMENTS, type Outliner } from './outline.js';

const FUNCTION = /#\[(?:\w+::)?(?:rs)?test\b.*\]\s*(?:#\[.*\]\s*)*(?:pub )?(?:async )?fn (\w+)/g;

export const rust: Outliner = {
  files: /\.rs$/,
  comments: SLASH_COMMENTS,
  find: (text, spanOf) =>
    [...text.matchAll(FUNCTION)].map(({ 0: head, 1: name = '', index }) => ({
      ...spanOf(index, endOfBraces(text, index + head.length)),
      name,
    })),
};
