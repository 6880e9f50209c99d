import type { Expression, Routine, Statement, TypeDeclaration } from './syntax.js';

export type SyntaxNode = Expression | Statement;

function membersOf(declaration: TypeDeclaration): SyntaxNode[] {
  return [
    ...declaration.fields.flatMap(({ value }) => value ?? []),
    ...declaration.routines.map((routine): Statement => ({
      kind: 'routine',
      routine,
      line: routine.line,
      start: routine.start,
      end: routine.end,
    })),
    ...declaration.nested.flatMap(membersOf),
  ];
}

export function childrenOf(node: SyntaxNode): (SyntaxNode | undefined)[] {
  switch (node.kind) {
    case 'template':
      return node.parts;
    case 'member':
      return [node.object];
    case 'index':
      return [node.object, node.index];
    case 'call':
      return [node.callee, ...node.args.map(({ value }) => value)];
    case 'unary':
      return [node.operand];
    case 'binary':
      return [node.left, node.right];
    case 'conditional':
      return [node.test, node.then, node.otherwise];
    case 'function':
    case 'routine':
      return node.routine.body;
    case 'list':
      return node.items;
    case 'object':
      return node.entries.map(({ value }) => value);
    case 'assign':
      return [node.target, node.value];
    case 'other':
      return node.children;
    case 'bind':
    case 'expression':
    case 'declare':
    case 'return':
    case 'throw':
      return [node.value];
    case 'type':
      return membersOf(node.declaration);
    case 'if':
      return [node.test, ...node.then, ...node.otherwise];
    case 'each':
      return [node.over, ...node.body];
    case 'while':
      return [node.test, ...node.body];
    case 'try':
      return [...node.body, ...(node.handler ?? []), ...node.finalizer];
    case 'block':
      return node.body;
    default:
      return [];
  }
}

/** Visits every node, parents first. Return false to pass over a node's children. */
export function walk(nodes: (SyntaxNode | undefined)[], visit: (node: SyntaxNode) => unknown): void {
  for (const node of nodes) if (node && visit(node) !== false) walk(childrenOf(node), visit);
}

export function findAll<T extends SyntaxNode>(
  nodes: (SyntaxNode | undefined)[],
  fits: (node: SyntaxNode) => node is T,
): T[] {
  const found: T[] = [];
  walk(nodes, (node) => void (fits(node) && found.push(node)));
  return found;
}

export const callsIn = (nodes: (SyntaxNode | undefined)[]): Extract<Expression, { kind: 'call' }>[] =>
  findAll(nodes, (node) => node.kind === 'call');

/** The last name of `a.b.name`. */
export const lastName = (node: Expression): string | undefined =>
  node.kind === 'name' || node.kind === 'member' ? node.name : undefined;

export function typesIn(body: Statement[]): TypeDeclaration[] {
  const withNested = (declaration: TypeDeclaration): TypeDeclaration[] => [
    declaration,
    ...declaration.nested.flatMap(withNested),
  ];
  return body.flatMap((statement) => {
    if (statement.kind === 'if') return typesIn([...statement.then, ...statement.otherwise]);
    return statement.kind === 'type' ? withNested(statement.declaration) : [];
  });
}

export const routinesIn = (body: Statement[]): Routine[] =>
  findAll(body, (node) => node.kind === 'routine' || node.kind === 'function').map(({ routine }) => routine);
