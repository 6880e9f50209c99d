import type { Declared, Outliner } from './outline.js';

const DEFINITION = /^([ \t]*)((?:@.*\n(?:\1[ \t)\]].*\n)*\1)*)(?:(?:async )?def (test\w*)|class (\w+))/gm;
const DOCSTRING = /"""[^]*?"""|'''[^]*?'''/g;

/** A block ends before the next line that is indented no further than its first. */
function endOfBlock(code: string, from: number, indent: number): number {
  const next = new RegExp(String.raw`\n\s*?^[ \t]{0,${indent}}[^\s)\]]`, 'gm');
  next.lastIndex = from;
  return next.exec(code)?.index ?? code.length;
}

export const python: Outliner = {
  files: /(^|\/)(test_[^/]*|[^/]*_test|tests)\.py$/,
  comments: new RegExp(String.raw`${DOCSTRING.source}|#.*|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'`, 'g'),
  find(text, spanOf) {
    // The lines of a long string may start anywhere, so they are blanked.
    const code = text.replace(DOCSTRING, (string) => '"'.repeat(string.length));
    const tests: Declared[] = [];
    let suite: Declared['suite'];
    for (const { 0: head, 1: indent = '', 2: decorators = '', 3: name, 4: type, index } of code.matchAll(DEFINITION)) {
      const span = spanOf(index + indent.length, endOfBlock(code, index + head.length, indent.length));
      if (type && !indent) suite = { ...span, name: type };
      if (name) tests.push({ ...span, name, suite: indent ? suite : undefined, labels: [decorators] });
    }
    return tests;
  },
};
