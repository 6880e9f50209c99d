import fc from 'fast-check';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { gfmFromMarkdown } from 'mdast-util-gfm';
import { gfm } from 'micromark-extension-gfm';
import { expect, test } from 'vitest';
import { parseMarkdown } from '../../dist/src/support/markdown.js';

const LONG = 'word '.repeat(700);
const block = fc.constantFrom(
  '## A heading\n',
  '# Another\n\n1. one\n   - **two**\n\n',
  `${LONG}\n\n`,
  `\`\`\`\n${LONG}\n# no heading\n\`\`\`\n\n`,
  `<!--\n${LONG}\n\n## no heading\n-->\n\n`,
  '| a | b |\n|-|-|\n| 1 | 2 |\n\n',
);

test('a long document reads as it would in one piece', () =>
  fc.assert(
    fc.property(fc.array(block, { minLength: 20, maxLength: 30 }), fc.constantFrom('\n', '\r\n'), (blocks, end) => {
      const text = blocks.join('').replaceAll('\n', end);
      const whole = fromMarkdown(text, { extensions: [gfm()], mdastExtensions: [gfmFromMarkdown()] });
      expect(parseMarkdown(text, 'a.md').children).toEqual(whole.children);
    }),
    { seed: 7, numRuns: 15 },
  ));
