import type { Module } from '../syntax.js';
import { lowerStatements } from './statements.js';
import { parseSwift } from './tree.js';

export function readSwift(text: string, file: string): Module {
  const { root, comments, brokenLines } = parseSwift(text);
  return {
    file,
    language: 'swift',
    text,
    body: lowerStatements(root.children),
    comments,
    imports: new Map(),
    exports: new Map(),
    reexportsAll: [],
    brokenLines,
  };
}
