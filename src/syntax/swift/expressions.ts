import { UNPARSED, type Argument, type Expression, type Span, type UnaryOperator } from '../syntax.js';
import { lowerClosure } from './declarations.js';
import { childOf, childrenOf, nameOf, spanOf, type Tree } from './tree.js';

// The grammar groups operators wrongly: it reads `!a.b` as `(!a).b` and `x > 0 && y` as `x > (0 && y)`.
// So an expression is flattened to its tokens and grouped again by Swift's own precedence.
type Token =
  { role: 'operand'; value: Expression } | { role: 'prefix' | 'infix' | 'suffix'; tree: Tree; middle?: Tree };

const INFIX =
  /^(additive|multiplicative|comparison|equality|conjunction|disjunction|nil_coalescing|range|infix)_expression$|^bitwise_operation$/;
const PRECEDENCE: Record<string, number> = {
  '?': 1,
  '||': 2,
  '&&': 3,
  '==': 4,
  '!=': 4,
  '===': 4,
  '!==': 4,
  '<': 4,
  '>': 4,
  '<=': 4,
  '>=': 4,
  '??': 5,
  '..<': 7,
  '...': 7,
  '*': 9,
  '/': 9,
  '%': 9,
};
const PREFIXES: Record<string, UnaryOperator> = {
  '!': '!',
  '-': '-',
  '&': 'inout',
  try: 'try',
  'try!': 'unwrap',
  'try?': 'try?',
  await: 'await',
};
const ESCAPES: Record<string, string> = { '\\n': '\n', '\\t': '\t', '\\r': '\r' };

function flatten(tree: Tree, tokens: Token[]): void {
  const [first, second, third] = tree.children;
  const last = tree.children.at(-1);
  if (!first || !last || tree.children.length < 2) tokens.push({ role: 'operand', value: lowerOperand(tree) });
  else if (INFIX.test(tree.kind) && second && third) {
    flatten(first, tokens);
    tokens.push({ role: 'infix', tree: second });
    flatten(last, tokens);
  } else if (tree.kind === 'ternary_expression' && second) {
    flatten(first, tokens);
    tokens.push({ role: 'infix', tree: second, middle: third });
    flatten(last, tokens);
  } else if (/^(prefix|try|await)_expression$/.test(tree.kind)) {
    if (first.text === '.' && last.kind === 'simple_identifier')
      return void tokens.push({
        role: 'operand',
        value: {
          kind: 'member',
          object: { kind: 'name', name: '.', ...spanOf(first) },
          name: nameOf(last),
          ...spanOf(tree),
        },
      });
    tokens.push({ role: 'prefix', tree: first });
    flatten(last, tokens);
  } else if (/^(navigation|call|postfix)_expression$/.test(tree.kind)) {
    flatten(first, tokens);
    tokens.push({ role: 'suffix', tree: last });
  } else if (tree.kind === 'as_expression') flatten(first, tokens);
  else tokens.push({ role: 'operand', value: lowerOperand(tree) });
}

export function lowerArguments(suffix: Tree | undefined): Argument[] {
  const inBrackets = childrenOf(childOf(suffix, 'value_arguments'), 'value_argument').flatMap((argument) => {
    const value = argument.children.at(-1);
    return value ? { label: nameOf(childOf(argument, 'value_argument_label')) || undefined, value: lower(value) } : [];
  });
  return [...inBrackets, ...childrenOf(suffix, 'lambda_literal').map((closure) => ({ value: lower(closure) }))];
}

function applySuffix(object: Expression, suffix: Tree): Expression {
  const span = { line: object.line, start: object.start, end: suffix.end };
  if (suffix.kind === 'navigation_suffix')
    return { kind: 'member', object, name: nameOf(suffix.children.at(-1)), ...span };
  if (suffix.kind !== 'call_suffix') return { kind: 'unary', operator: 'unwrap', operand: object, ...span };
  const args = lowerArguments(suffix);
  if (suffix.text.startsWith('[') && args[0]?.label)
    return { kind: 'call', callee: { kind: 'member', object, name: args[0].label, ...span }, args, ...span };
  if (suffix.text.startsWith('[') && args[0]) return { kind: 'index', object, index: args[0].value, ...span };
  // `f(a) { … }` is sometimes parsed as a call of a call.
  if (suffix.text.startsWith('{') && object.kind === 'call')
    return { ...object, args: [...object.args, ...args], ...span };
  return { kind: 'call', callee: object, args, ...span };
}

function readUnary(tokens: Token[], fallback: Span): Expression {
  const token = tokens.shift();
  if (token?.role === 'prefix') {
    const operand = readUnary(tokens, fallback);
    const operator = PREFIXES[token.tree.text.replace(/\s/g, '')];
    const span = { line: token.tree.line, start: token.tree.start, end: operand.end };
    return operator ? { kind: 'unary', operator, operand, ...span } : { kind: 'other', children: [operand], ...span };
  }
  let value: Expression = token?.role === 'operand' ? token.value : { kind: 'other', children: [], ...fallback };
  for (let next = tokens[0]; next?.role === 'suffix'; tokens.shift(), next = tokens[0])
    value = applySuffix(value, next.tree);
  return value;
}

function readBinary(tokens: Token[], least: number, fallback: Span): Expression {
  let left = readUnary(tokens, fallback);
  for (let next = tokens[0]; next?.role === 'infix'; next = tokens[0]) {
    const operator = next.tree.text;
    const precedence = PRECEDENCE[operator] ?? 8;
    if (precedence < least) break;
    tokens.shift();
    const right = readBinary(tokens, next.middle ? precedence : precedence + 1, fallback);
    const span = { line: left.line, start: left.start, end: right.end };
    left = next.middle
      ? { kind: 'conditional', test: left, then: lower(next.middle), otherwise: right, ...span }
      : { kind: 'binary', operator: operator.replace(/^([=!])=$/, '$1=='), left, right, ...span };
  }
  return left;
}

function lowerString(tree: Tree): Expression {
  const span = spanOf(tree);
  if (tree.kind === 'raw_string_literal')
    return { kind: 'literal', value: tree.text.replace(/^#+"+|"+#+$/g, ''), ...span };
  const parts = tree.children.flatMap((part): Expression[] => {
    if (part.kind === 'interpolated_expression') return [lower(part.children.at(-1) ?? part)];
    if (part.kind === 'str_escaped_char')
      return [{ kind: 'literal', value: ESCAPES[part.text] ?? part.text.slice(1), ...span }];
    return part.kind.endsWith('str_text') ? [{ kind: 'literal', value: part.text, ...span }] : [];
  });
  return parts.every((part) => part.kind === 'literal')
    ? { kind: 'literal', value: parts.map((part) => part.value).join(''), ...span }
    : { kind: 'template', parts, ...span };
}

const isPunctuation = ({ kind }: Tree): boolean => /^[^\w]+$/.test(kind);

export const unparsed = (span: Span): Expression => ({
  kind: 'call',
  callee: { kind: 'name', name: UNPARSED, ...span },
  args: [],
  ...span,
});

function lowerOperand(tree: Tree): Expression {
  const span = spanOf(tree);
  const inner = tree.children.filter((child) => !isPunctuation(child));
  const [first] = inner;
  switch (tree.kind) {
    case 'simple_identifier':
    case 'user_type':
      return { kind: 'name', name: nameOf(tree).replace(/<.*/s, ''), ...span };
    case 'self_expression':
      return { kind: 'name', name: 'this', ...span };
    case 'super_expression':
      return { kind: 'name', name: 'super', ...span };
    case 'integer_literal':
    case 'real_literal':
    case 'hex_literal':
      return { kind: 'literal', value: Number(tree.text.replaceAll('_', '')), ...span };
    case 'boolean_literal':
      return { kind: 'literal', value: tree.text === 'true', ...span };
    case 'nil':
      return { kind: 'literal', value: null, ...span };
    case 'line_string_literal':
    case 'multi_line_string_literal':
    case 'raw_string_literal':
      return lowerString(tree);
    case 'lambda_literal':
      return { kind: 'function', routine: lowerClosure(tree), ...span };
    case 'array_literal':
      return { kind: 'list', items: inner.map(lower), ...span };
    case 'dictionary_literal': {
      const entries = inner.flatMap((value, index) =>
        index % 2 ? { key: inner[index - 1]?.text.replace(/^"|"$/g, '') ?? '', value: lower(value) } : [],
      );
      return { kind: 'object', entries, ...span };
    }
    case 'tuple_expression':
    case 'directly_assignable_expression':
      return first && inner.length === 1 ? lower(first) : { kind: 'list', items: inner.map(lower), ...span };
    case 'macro_invocation':
      return {
        kind: 'call',
        callee: { kind: 'name', name: `#${nameOf(first)}`, ...span },
        args: lowerArguments(childOf(tree, 'call_suffix')),
        ...span,
      };
    case 'constructor_expression':
      return {
        kind: 'call',
        callee: lower(first ?? tree),
        args: lowerArguments(childOf(tree, 'constructor_suffix')),
        ...span,
      };
    case 'availability_condition':
      return { kind: 'name', name: '#available', ...span };
    case 'assignment': {
      const [target, operator, value] = tree.children;
      if (target && operator && value)
        return { kind: 'assign', operator: operator.text, target: lower(target), value: lower(value), ...span };
      return unparsed(span);
    }
    case 'ERROR':
      return unparsed(span);
    default:
      return {
        kind: 'other',
        children: inner.filter(({ kind }) => /expression|literal|identifier/.test(kind)).map(lower),
        ...span,
      };
  }
}

export function lower(tree: Tree): Expression {
  const tokens: Token[] = [];
  flatten(tree, tokens);
  return readBinary(tokens, 0, spanOf(tree));
}
