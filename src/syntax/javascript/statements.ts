import type * as Babel from '@babel/types';
import type { Expression, Field, Statement, TypeDeclaration } from '../syntax.js';
import { keyOf, lower, lowerNamed, lowerPattern, lowerRoutine, spanOf, typeNameOf } from './expressions.js';

export const lowerBlock = (node: Babel.Node | null | undefined): Statement[] => {
  if (!node) return [];
  return node.type === 'BlockStatement' || node.type === 'Program'
    ? node.body.flatMap(lowerStatement)
    : lowerStatement(node);
};

function lowerClass(node: Babel.ClassDeclaration): TypeDeclaration {
  const members = node.body.body;
  const fields = members.flatMap((member): Field[] => {
    if (member.type !== 'ClassProperty' && member.type !== 'ClassPrivateProperty') return [];
    const modifiers = [...(member.static ? ['static'] : []), ...(member.readonly ? ['let'] : [])];
    const name = keyOf(member.key);
    return [
      {
        ...spanOf(member),
        name,
        type: typeNameOf(member.typeAnnotation),
        value: member.value ? lowerNamed(member.value, name) : undefined,
        modifiers,
        attributes: [],
      },
    ];
  });
  const routines = members.flatMap((member) =>
    member.type === 'ClassMethod' || member.type === 'ClassPrivateMethod'
      ? lowerRoutine(member, keyOf(member.key))
      : [],
  );
  return {
    ...spanOf(node),
    name: node.id?.name ?? 'default',
    keyword: 'class',
    parents: node.superClass ? [keyOf(node.superClass)] : [],
    routines,
    fields,
    nested: [],
    attributes: [],
  };
}

/** A switch becomes a chain of ifs; empty cases share the body that follows them. */
function lowerSwitch(node: Babel.SwitchStatement): Statement[] {
  const subject = lower(node.discriminant);
  const bodyFrom = (index: number): Statement[] =>
    (node.cases.slice(index).find(({ consequent }) => consequent.length > 0)?.consequent ?? [])
      .flatMap(lowerBlock)
      .filter(({ kind }) => kind !== 'break');
  const fallback = node.cases.findIndex(({ test }) => !test);
  return node.cases.reduceRight<Statement[]>(
    (otherwise, branch, index) => {
      if (!branch.test) return otherwise;
      const test: Expression = {
        kind: 'binary',
        operator: '===',
        left: subject,
        right: lower(branch.test),
        ...spanOf(branch.test),
      };
      return [{ kind: 'if', test, then: bodyFrom(index), otherwise, ...spanOf(branch) }];
    },
    fallback < 0 ? [] : bodyFrom(fallback),
  );
}

function lowerStatement(node: Babel.Node): Statement[] {
  const span = spanOf(node);
  switch (node.type) {
    case 'ExpressionStatement':
      return [{ kind: 'expression', value: lower(node.expression), ...span }];
    case 'VariableDeclaration':
      return node.declarations.map(({ id, init }) => ({
        kind: 'declare',
        pattern: lowerPattern(id),
        value: init ? lowerNamed(init, keyOf(id)) : undefined,
        type: id.type === 'Identifier' ? typeNameOf(id.typeAnnotation) : undefined,
        ...span,
      }));
    case 'FunctionDeclaration':
      return [{ kind: 'routine', routine: lowerRoutine(node, node.id?.name ?? 'default'), ...span }];
    case 'ClassDeclaration':
      return [{ kind: 'type', declaration: lowerClass(node), ...span }];
    case 'TSEnumDeclaration': {
      const entries = node.members.flatMap(({ id, initializer }) =>
        initializer ? { key: keyOf(id), value: lower(initializer) } : [],
      );
      return [
        { kind: 'declare', pattern: { name: node.id.name }, value: { kind: 'object', entries, ...span }, ...span },
      ];
    }
    case 'IfStatement':
      return [
        {
          kind: 'if',
          test: lower(node.test),
          then: lowerBlock(node.consequent),
          otherwise: lowerBlock(node.alternate),
          ...span,
        },
      ];
    case 'SwitchStatement':
      return lowerSwitch(node);
    case 'ForOfStatement':
    case 'ForInStatement': {
      const pattern = lowerPattern(
        node.left.type === 'VariableDeclaration' ? (node.left.declarations[0]?.id ?? null) : node.left,
      );
      return [{ kind: 'each', pattern, over: lower(node.right), body: lowerBlock(node.body), ...span }];
    }
    case 'ForStatement': {
      const asStatements = (part?: Babel.Node | null): Statement[] => {
        if (!part) return [];
        return part.type === 'VariableDeclaration'
          ? lowerStatement(part)
          : [{ kind: 'expression', value: lower(part), ...spanOf(part) }];
      };
      const loop: Statement = {
        kind: 'while',
        test: node.test ? lower(node.test) : undefined,
        body: [...lowerBlock(node.body), ...asStatements(node.update)],
        ...span,
      };
      return [{ kind: 'block', body: [...asStatements(node.init), loop], ...span }];
    }
    case 'WhileStatement':
    case 'DoWhileStatement':
      return [
        {
          kind: 'while',
          test: lower(node.test),
          body: lowerBlock(node.body),
          runsOnce: node.type === 'DoWhileStatement',
          ...span,
        },
      ];
    case 'TryStatement':
      return [
        {
          kind: 'try',
          body: lowerBlock(node.block),
          handler: node.handler ? lowerBlock(node.handler.body) : undefined,
          caught: lowerPattern(node.handler?.param ?? null),
          finalizer: lowerBlock(node.finalizer),
          ...span,
        },
      ];
    case 'ReturnStatement':
      return [{ kind: 'return', value: node.argument ? lower(node.argument) : undefined, ...span }];
    case 'ThrowStatement':
      return [{ kind: 'throw', value: lower(node.argument), ...span }];
    case 'BreakStatement':
      return [{ kind: 'break', ...span }];
    case 'ContinueStatement':
      return [{ kind: 'continue', ...span }];
    case 'BlockStatement':
      return [{ kind: 'block', body: lowerBlock(node), ...span }];
    case 'LabeledStatement':
      return lowerStatement(node.body);
    case 'ExportNamedDeclaration':
      return lowerBlock(node.declaration);
    case 'ExportDefaultDeclaration':
      return /Declaration$/.test(node.declaration.type)
        ? lowerStatement(node.declaration)
        : [{ kind: 'declare', pattern: { name: 'default' }, value: lower(node.declaration), ...span }];
    default:
      return [];
  }
}
