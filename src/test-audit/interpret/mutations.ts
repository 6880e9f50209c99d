import { oncePer } from '../../support/once.js';
import type { Expression, Module, Pattern, Routine } from '../../syntax/syntax.js';
import { childrenOf, type SyntaxNode } from '../../syntax/walk.js';

export interface Mutations {
  /** Variables assigned in a loop or by another function, so that their value at any one line is not known. */
  unstable: Set<string>;
  /** Variables whose contents are changed somewhere. */
  mutated: Set<string>;
}

const MUTATOR =
  /^(push|pop|shift|unshift|splice|sort|reverse|fill|set|add|delete|clear|append|insert|remove\w*|toggle|merge|update\w*|shuffle|swapAt)$/;

const rootName = (node: Expression): string | undefined => {
  if (node.kind === 'member' && node.object.kind === 'name' && node.object.name === 'this') return node.name;
  return node.kind === 'name' ? node.name : 'object' in node ? rootName(node.object) : undefined;
};

const namesIn = (pattern: Pattern): string[] =>
  pattern.name ? [pattern.name] : (pattern.parts ?? []).flatMap((part) => namesIn(part.pattern));

export const mutationsOf = oncePer((module: Module): Mutations => {
  const found: Mutations = { unstable: new Set(), mutated: new Set() };
  const note = (target: Expression, locals: Set<string>): void => {
    if (target.kind === 'list' || target.kind === 'object')
      childrenOf(target).forEach((part) => part?.kind === 'name' && found.unstable.add(part.name));
    else if (target.kind !== 'name') found.mutated.add(rootName(target) ?? '');
    else if (!locals.has(target.name)) found.unstable.add(target.name);
  };
  const localsOf = (routine: Routine): Set<string> => new Set(routine.parameters.flatMap(namesIn));
  const visit = (node: SyntaxNode | undefined, locals: Set<string>): void => {
    if (!node) return;
    let inner = locals;
    if (node.kind === 'declare') namesIn(node.pattern).forEach((name) => locals.add(name));
    else if (node.kind === 'assign') note(node.target, locals);
    else if (node.kind === 'unary' && node.operator === 'inout') note(node.operand, new Set());
    else if (node.kind === 'member' && MUTATOR.test(node.name))
      [found.mutated, ...(node.name === 'toggle' || node.name === 'append' ? [found.unstable] : [])].forEach((set) =>
        set.add(rootName(node.object) ?? ''),
      );
    else if (node.kind === 'function' || node.kind === 'routine') inner = localsOf(node.routine);
    else if (node.kind === 'each' || node.kind === 'while') inner = new Set();
    for (const child of childrenOf(node)) visit(child, inner);
  };
  const top = new Set<string>();
  for (const statement of module.body) visit(statement, top);
  return found;
});
