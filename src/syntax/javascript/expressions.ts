import type * as Babel from '@babel/types';
import type { Expression, Parameter, Pattern, Routine, Span, UnaryOperator } from '../syntax.js';
import { lowerBlock } from './statements.js';

export const spanOf = (node: Babel.Node): Span => ({
  line: node.loc?.start.line ?? 1,
  start: node.start ?? 0,
  end: node.end ?? 0,
});

export function keyOf(key: Babel.Node): string {
  if (key.type === 'Identifier') return key.name;
  if (key.type === 'PrivateName') return `#${key.id.name}`;
  return key.type === 'StringLiteral' || key.type === 'NumericLiteral' ? String(key.value) : '';
}

export function typeNameOf(annotation: Babel.Node | null | undefined): string | undefined {
  if (annotation?.type !== 'TSTypeAnnotation') return undefined;
  const type = annotation.typeAnnotation;
  return type.type === 'TSTypeReference'
    ? keyOf(type.typeName)
    : /^TS(\w+)Keyword$/.exec(type.type)?.[1]?.toLowerCase();
}

export function lowerPattern(node: Babel.Node | null): Pattern {
  switch (node?.type) {
    case 'Identifier':
      return { name: node.name };
    case 'AssignmentPattern':
      return { ...lowerPattern(node.left), fallback: lower(node.right) };
    case 'RestElement':
      return { parts: [{ key: '...', pattern: lowerPattern(node.argument) }] };
    case 'ArrayPattern':
      return { parts: node.elements.map((element, index) => ({ key: String(index), pattern: lowerPattern(element) })) };
    case 'ObjectPattern':
      return {
        parts: node.properties.map((part) =>
          part.type === 'RestElement'
            ? { key: '...', pattern: lowerPattern(part.argument) }
            : { key: keyOf(part.key), pattern: lowerPattern(part.value) },
        ),
      };
    default:
      return {};
  }
}

function lowerParameter(node: Babel.Node): Parameter {
  if (node.type === 'TSParameterProperty') return { ...lowerParameter(node.parameter), isField: true };
  return { ...lowerPattern(node), type: 'typeAnnotation' in node ? typeNameOf(node.typeAnnotation) : undefined };
}

export function lowerRoutine(node: Babel.Function, name?: string): Routine {
  const modifiers = [
    node.async && 'async',
    node.generator && 'generator',
    node.type === 'ArrowFunctionExpression' && 'closure',
    'static' in node && node.static && 'static',
    'kind' in node && node.kind,
  ];
  return {
    ...spanOf(node),
    name,
    parameters: node.params.map(lowerParameter),
    body:
      node.body.type === 'BlockStatement'
        ? lowerBlock(node.body)
        : [{ kind: 'return', value: lower(node.body), ...spanOf(node.body) }],
    bodySpan: spanOf(node.body),
    modifiers: modifiers.filter((modifier) => typeof modifier === 'string'),
    attributes: [],
    returnType: typeNameOf(node.returnType),
  };
}

/** A function takes the name of the variable or property that holds it. */
export function lowerNamed(node: Babel.Node, name?: string): Expression {
  const value = lower(node);
  if (value.kind === 'function') value.routine.name ??= name;
  return value;
}

function lowerProperty(node: Babel.ObjectExpression['properties'][number]): { key: string; value: Expression } {
  if (node.type === 'SpreadElement') return { key: '...', value: lower(node.argument) };
  const key = node.computed && node.key.type === 'Identifier' ? '...' : keyOf(node.key);
  return {
    key,
    value:
      node.type === 'ObjectMethod'
        ? { kind: 'function', routine: lowerRoutine(node, key), ...spanOf(node) }
        : lowerNamed(node.value, key),
  };
}

function embeddedIn(node: Babel.Node): Expression[] {
  if (node.type === 'JSXExpressionContainer') return [lower(node.expression)];
  if (node.type === 'JSXAttribute') return node.value ? embeddedIn(node.value) : [];
  if (node.type === 'JSXElement') return [...node.openingElement.attributes, ...node.children].flatMap(embeddedIn);
  return node.type === 'JSXFragment' ? node.children.flatMap(embeddedIn) : [];
}

export function lower(node: Babel.Node): Expression {
  const line = node.loc?.start.line ?? 1;
  const start = node.start ?? 0;
  const end = node.end ?? 0;
  const unary = (operator: UnaryOperator, operand: Babel.Node): Expression => ({
    kind: 'unary',
    operator,
    operand: lower(operand),
    line,
    start,
    end,
  });
  switch (node.type) {
    case 'Identifier':
      return node.name === 'undefined'
        ? { kind: 'literal', value: undefined, line, start, end }
        : { kind: 'name', name: node.name, line, start, end };
    case 'StringLiteral':
    case 'NumericLiteral':
    case 'BooleanLiteral':
      return { kind: 'literal', value: node.value, line, start, end };
    case 'NullLiteral':
      return { kind: 'literal', value: null, line, start, end };
    case 'RegExpLiteral':
      return { kind: 'regex', source: node.pattern, line, start, end };
    case 'ThisExpression':
      return { kind: 'name', name: 'this', line, start, end };
    case 'Super':
      return { kind: 'name', name: 'super', line, start, end };
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      if (node.computed)
        return { kind: 'index', object: lower(node.object), index: lower(node.property), line, start, end };
      return { kind: 'member', object: lower(node.object), name: keyOf(node.property), line, start, end };
    case 'CallExpression':
    case 'OptionalCallExpression':
    case 'NewExpression':
      return {
        kind: 'call',
        callee: lower(node.callee),
        args: node.arguments.map((argument) => ({ value: lower(argument) })),
        isNew: node.type === 'NewExpression',
        line,
        start,
        end,
      };
    case 'Import':
      return { kind: 'name', name: 'require', line, start, end };
    case 'TaggedTemplateExpression':
      return { kind: 'call', callee: lower(node.tag), args: [{ value: lower(node.quasi) }], line, start, end };
    case 'TemplateLiteral': {
      const parts = node.quasis.flatMap((quasi, index): Expression[] => {
        const embedded = node.expressions[index];
        return [
          { kind: 'literal', value: quasi.value.cooked ?? '', line, start, end },
          ...(embedded ? [lower(embedded)] : []),
        ];
      });
      return { kind: 'template', parts, line, start, end };
    }
    case 'AwaitExpression':
      return unary('await', node.argument);
    case 'SpreadElement':
      return unary('spread', node.argument);
    case 'UnaryExpression':
      if (node.operator === '!' || node.operator === '-' || node.operator === 'typeof')
        return unary(node.operator, node.argument);
      return { kind: 'other', children: [lower(node.argument)], line, start, end };
    case 'UpdateExpression':
      return {
        kind: 'assign',
        operator: '+=',
        target: lower(node.argument),
        value: { kind: 'literal', value: 1, line, start, end },
        line,
        start,
        end,
      };
    case 'AssignmentExpression':
      return {
        kind: 'assign',
        operator: node.operator,
        target: lower(node.left),
        value: lowerNamed(node.right, keyOf('property' in node.left ? node.left.property : node.left)),
        line,
        start,
        end,
      };
    case 'BinaryExpression':
    case 'LogicalExpression':
      return {
        kind: 'binary',
        operator: node.operator,
        left: lower(node.left),
        right: lower(node.right),
        line,
        start,
        end,
      };
    case 'ConditionalExpression':
      return {
        kind: 'conditional',
        test: lower(node.test),
        then: lower(node.consequent),
        otherwise: lower(node.alternate),
        line,
        start,
        end,
      };
    case 'ArrowFunctionExpression':
    case 'FunctionExpression':
      return {
        kind: 'function',
        routine: lowerRoutine(node, node.type === 'FunctionExpression' ? node.id?.name : undefined),
        line,
        start,
        end,
      };
    case 'ArrayExpression':
    case 'ArrayPattern':
      return { kind: 'list', items: node.elements.flatMap((item) => (item ? lower(item) : [])), line, start, end };
    case 'ObjectExpression':
      return { kind: 'object', entries: node.properties.map(lowerProperty), line, start, end };
    case 'ObjectPattern':
      return {
        kind: 'object',
        entries: node.properties.flatMap((part) => (part.type === 'ObjectProperty' ? lowerProperty(part) : [])),
        line,
        start,
        end,
      };
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
    case 'TSTypeAssertion':
    case 'TSInstantiationExpression':
    case 'ParenthesizedExpression':
      return lower(node.expression);
    case 'SequenceExpression':
      return { kind: 'other', children: node.expressions.map(lower), line, start, end };
    default:
      return { kind: 'other', children: embeddedIn(node), line, start, end };
  }
}
