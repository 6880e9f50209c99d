import type * as AstGrep from '@ast-grep/napi';
import { createRequire } from 'node:module';
import { commentText, type Comment, type Span } from '../syntax.js';

/** A plain copy of a tree-sitter node: each call across the native boundary is slow, so each is made once. */
export interface Tree extends Span {
  kind: string;
  children: Tree[];
  readonly text: string;
}

let astGrep: typeof AstGrep | undefined;

function load(): typeof AstGrep {
  const require = createRequire(import.meta.url);
  const library: typeof AstGrep = require('@ast-grep/napi');
  library.registerDynamicLanguage({ swift: require('@ast-grep/lang-swift') });
  return library;
}

class Copy implements Tree {
  children: Tree[] = [];

  constructor(
    readonly kind: string,
    readonly line: number,
    readonly start: number,
    readonly end: number,
    private readonly source: string,
  ) {}

  get text(): string {
    return this.source.slice(this.start, this.end);
  }
}

const LEAVES = new Set(['simple_identifier', 'type_identifier', 'integer_literal', 'line_str_text', 'user_type']);
const DEEPEST = 600;

// What the grammar lacks is blanked, which keeps every offset.
const blank = (part: string): string => ' '.repeat(part.length);
const withoutDirectives = (text: string): string => text.replace(/^[ \t]*#(if|else|endif).*/gm, blank);
const withoutPostfixDirectives = (text: string): string =>
  text.replace(/^[ \t]*#if\b.*\n\s*\.(?:(?!#if\b)[^])*?#endif\b/gm, withoutDirectives);
const withoutNewerWords = (text: string): string =>
  text.replace(/\bnonisolated\((unsafe|nonsending)\)|\bawait\b|@Sendable\b/g, blank).replace(/(?<=\._)\$/g, '_');

interface Parsed {
  root: Tree;
  comments: Comment[];
  brokenLines: number[];
}

/** The grammar lacks raw identifiers, as in func `adds an item`(). A plain name of the same length stands in. */
const withoutRawNames = (text: string): string =>
  text.replace(/(?<=\b(?:func|struct|class|enum) )`[^`\n]*[^\w`\n][^`\n]*`/g, (name) => 'x'.repeat(name.length));

/** Without its `#if`, a skip for other platforms would read as one that always runs. */
const withOnlySkipDirectives = (text: string): string =>
  text
    .split(/^([ \t]*#if\b(?:(?!#if\b|\bfunc\b)[^])*?#endif\b)/m)
    .map((part, index) => (index % 2 === 1 && part.includes('XCTSkip') ? part : withoutDirectives(part)))
    .join('');

export function parseSwift(text: string): Parsed {
  const named = withoutRawNames(text);
  const faithful = parseAs(withoutPostfixDirectives(named), text);
  if (faithful.brokenLines.length === 0) return faithful;
  // It knows `#if` among statements, but not among a type's members or a switch's cases.
  const [withSkips, bare] = [withOnlySkipDirectives(named), withoutDirectives(named)];
  const nearest = parseAs(withoutNewerWords(withSkips), text);
  if (nearest.brokenLines.length === 0) return nearest;
  const plain = bare === withSkips ? nearest : parseAs(withoutNewerWords(bare), text);
  return plain.brokenLines.length < faithful.brokenLines.length ? plain : faithful;
}

function parseAs(readable: string, text: string): Parsed {
  const comments: Comment[] = [];
  const broken = new Set<number>();
  const copy = (node: AstGrep.SgNode, depth: number): Tree => {
    const { start, end } = node.range();
    const tree = new Copy(String(node.kind()), start.line + 1, start.index, end.index, text);
    // A token of no width is one that the parser had to invent.
    const invented = start.index === end.index && /^[)\]}]$/.test(tree.kind);
    if (tree.kind === 'ERROR' || invented || depth > DEEPEST) broken.add(tree.line);
    if (tree.kind.endsWith('comment'))
      comments.push({ ...spanOf(tree), endLine: end.line + 1, text: commentText(tree.text) });
    else if (tree.kind.length > 2 && !LEAVES.has(tree.kind) && depth <= DEEPEST) {
      tree.children = node
        .children()
        .map((child) => copy(child, depth + 1))
        .filter(({ kind }) => !kind.endsWith('comment'));
    }
    return tree;
  };
  const root = copy((astGrep ??= load()).parse('swift', readable).root(), 0);
  return { root, comments, brokenLines: [...broken].sort((a, b) => a - b) };
}

export const spanOf = ({ line, start, end }: Span): Span => ({ line, start, end });

export const childOf = (tree: Tree | undefined, ...kinds: string[]): Tree | undefined =>
  tree?.children.find(({ kind }) => kinds.includes(kind));

export const childrenOf = (tree: Tree | undefined, kind: string): Tree[] =>
  tree?.children.filter((child) => child.kind === kind) ?? [];

export const childAfter = (tree: Tree, kind: string): Tree | undefined =>
  tree.children.find((_, index) => tree.children[index - 1]?.kind === kind);

/** Splits a run of siblings at its commas. */
export function commaSeparated(trees: Tree[]): Tree[][] {
  const groups: Tree[][] = [[]];
  for (const tree of trees) {
    if (tree.kind === ',') groups.push([]);
    else groups.at(-1)?.push(tree);
  }
  return groups.filter((group) => group.length > 0);
}

export const nameOf = (tree: Tree | undefined): string => tree?.text.replaceAll('`', '') ?? '';
