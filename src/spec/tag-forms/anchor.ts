import { groupBy } from '../../support/lists.js';
import { slug } from '../../support/words.js';
import type { TagForm } from './form.js';

const LINK = /([\w./-]*[\w-]+\.(?:md|feature))#([\p{L}\p{N}_-]+)/gu;

/** Sites that render Markdown drop punctuation from an anchor, and people turn it into hyphens. */
const anchorKey = (text: string): string => slug(text.replace(/^scenario\W*/i, ''), 300).replaceAll('-', '');

/** A link to a scenario's heading: "spec.md#scenario-good-password". */
export const anchorForm: TagForm = (criteria) => {
  const byAnchor = groupBy(criteria, ({ name = '' }) => anchorKey(name));
  return (text) =>
    [...text.matchAll(LINK)].map(({ 0: written, 1: path = '', 2: anchor = '', index: start }) => {
      const tail = `/${path.replace(/^(\.*\/)+/, '')}`;
      const options = (byAnchor.get(anchorKey(anchor)) ?? []).filter(({ file }) => `/${file}`.endsWith(tail));
      return { start, end: start + written.length, options };
    });
};
