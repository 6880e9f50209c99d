import type * as Babel from '@babel/types';
import { commentText, type Module } from '../syntax.js';
import { keyOf } from './expressions.js';
import { parseJavaScript } from './parse.js';
import { lowerBlock } from './statements.js';

function linkModule(module: Module, node: Babel.Statement): void {
  if (node.type === 'ImportDeclaration') {
    for (const specifier of node.specifiers) {
      const name =
        specifier.type === 'ImportSpecifier'
          ? keyOf(specifier.imported)
          : specifier.type === 'ImportDefaultSpecifier'
            ? 'default'
            : '*';
      module.imports.set(specifier.local.name, { source: node.source.value, name });
    }
  } else if (node.type === 'ExportAllDeclaration') module.reexportsAll.push(node.source.value);
  else if (node.type === 'ExportDefaultDeclaration' && 'id' in node.declaration && node.declaration.id)
    module.exports.set('default', keyOf(node.declaration.id));
  else if (node.type === 'ExportNamedDeclaration') {
    for (const specifier of node.specifiers) {
      const name = specifier.type === 'ExportSpecifier' ? specifier.local.name : '*';
      module.exports.set(keyOf(specifier.exported), node.source ? { source: node.source.value, name } : name);
    }
  }
}

export function readJavaScript(text: string, file: string): Module {
  const { tree, brokenLines } = parseJavaScript(text, file);
  const comments = (tree.comments ?? []).map(({ start = 0, end = 0, loc }) => ({
    start,
    end,
    line: loc?.start.line ?? 1,
    endLine: loc?.end.line ?? 1,
    text: commentText(text.slice(start, end)),
  }));
  const module: Module = {
    file,
    language: 'javascript',
    text,
    body: lowerBlock(tree.program),
    comments,
    imports: new Map(),
    exports: new Map(),
    reexportsAll: [],
    brokenLines,
  };
  for (const node of tree.program.body) linkModule(module, node);
  return module;
}
