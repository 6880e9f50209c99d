import type * as Babel from '@babel/types';
import { isRecord } from '../../support/lists.js';
import { keyOf } from './expressions.js';
import { parseStrictly } from './parse.js';

export interface Found {
  name: string;
  line: number;
  node: Babel.Function;
  /** Code for an empty value of the type that it returns. */
  empty: string;
}

export const HAS_SCRIPT_TAGS = /\.(html|vue|svelte)$/;
const SCRIPT = /(<script(?![^>]*\btype=["']?(?!module|text\/javascript)\w)[^>]*>)([^]*?)<\/script>/gi;
const FUNCTION =
  /^(FunctionDeclaration|FunctionExpression|ArrowFunctionExpression|ObjectMethod|ClassMethod|ClassPrivateMethod)$/;
const REGISTERS = /^(addEventListener|on|once|get|post|put|patch|delete|subscribe|handle|action)$/;
const OVER_LIST =
  /^(map|flatMap|filter|find(Last)?(Index)?|some|every|reduce|sort|toSorted|forEach|replace(All)?|from)$/;
/** Without these nothing starts or ends, whatever the test. */
const HOLDS_EVERYTHING = /^(createServer|listen|Promise|define|require)$/;
const WRAPS = /^(useCallback|memo|forwardRef|debounce|throttle|computed)$/;

const isNode = (value: unknown): value is Babel.Node => isRecord(value) && typeof value.type === 'string';
const isFunction = (node: Babel.Node): node is Babel.Function => FUNCTION.test(node.type);

function visit(
  node: Babel.Node,
  ancestors: Babel.Node[],
  enter: (node: Babel.Node, ancestors: Babel.Node[]) => unknown,
): void {
  if (enter(node, ancestors) === false) return;
  ancestors.push(node);
  for (const child of Object.values(node).flat()) if (isNode(child)) visit(child, ancestors, enter);
  ancestors.pop();
}

const calledName = (node: Babel.Node): string =>
  node.type === 'MemberExpression' || node.type === 'OptionalMemberExpression' ? keyOf(node.property) : keyOf(node);

/** Named functions and event handlers. */
function nameOf(node: Babel.Node, [parent, ...above]: Babel.Node[]): string | undefined {
  if ('key' in node && isFunction(node))
    return 'kind' in node && /constructor|set/.test(node.kind) ? undefined : keyOf(node.key);
  if (node.type === 'FunctionDeclaration') return node.id?.name ?? 'default';
  switch (parent?.type) {
    case 'VariableDeclarator':
      return keyOf(parent.id) || undefined;
    case 'AssignmentExpression':
      return calledName(parent.left) || undefined;
    case 'ObjectProperty':
    case 'ClassProperty':
      return keyOf(parent.key) || undefined;
    case 'ExportDefaultDeclaration':
      return 'default';
    case 'JSXExpressionContainer':
      return above[0]?.type === 'JSXAttribute' && /^on[A-Z]/.test(String(above[0].name.name))
        ? String(above[0].name.name)
        : undefined;
    case 'CallExpression': {
      const [first] = parent.arguments;
      if (WRAPS.test(calledName(parent.callee))) return nameOf(parent, above);
      const selector = parent.callee.type === 'MemberExpression' ? parent.callee.object : undefined;
      const owner =
        selector?.type === 'CallExpression' && selector.arguments[0]
          ? keyOf(selector.arguments[0])
          : selector && calledName(selector);
      return REGISTERS.test(calledName(parent.callee)) && first?.type === 'StringLiteral'
        ? [owner, first.value, 'handler'].filter(Boolean).join(' ')
        : undefined;
    }
    default:
      return undefined;
  }
}

/** Any other callback, named after the function around it and the one that takes it. */
function callbackName(node: Babel.Node, ancestors: Babel.Node[]): string | undefined {
  const parent = ancestors.at(-1);
  if (parent?.type !== 'CallExpression' && parent?.type !== 'NewExpression') return undefined;
  const taker = calledName(parent.callee);
  const names = ancestors.map(
    (outer, index) => isFunction(outer) && nameOf(outer, ancestors.slice(0, index).reverse()),
  );
  const around = names.findLast(Boolean);
  // Emptying the function around a `map` already tries what that computes.
  if (parent.callee === node || HOLDS_EVERYTHING.test(taker) || (around && OVER_LIST.test(taker))) return undefined;
  return [around, taker, 'callback'].filter(Boolean).join(' ');
}

function emptyOfType(type: string): string | undefined {
  const promised = /^Promise<(.*)>$/s.exec(type)?.[1];
  if (promised) return `Promise.resolve(${emptyOfType(promised) ?? ''})`;
  if (/\|\s*(null|undefined)$/.test(type)) return type.endsWith('null') ? 'null' : 'undefined';
  if (/\[\]$|^(Readonly)?Array</.test(type)) return '[]';
  const collection = /^(Map|Set)</.exec(type)?.[1];
  return collection
    ? `new ${collection}()`
    : /^(Record<|\{)/.test(type)
      ? '{}'
      : { string: '""', number: '0', boolean: 'false', void: 'undefined' }[type];
}

const METHOD_RESULTS: [RegExp, string][] = [
  [/^(filter|map|flatMap|concat|toSorted|sort|reverse|split|from|keys|values|entries|flat)$/, '[]'],
  [/^(includes|some|every|startsWith|endsWith|test|has|Boolean)$/, 'false'],
  [/^(join|trim|to(Lower|Upper)Case|toFixed|toString|replace(All)?|stringify|String|pad(Start|End))$/, '""'],
  [/^(Number|round|floor|ceil|min|max|parse(Int|Float)|indexOf|length)$/, '0'],
];

function emptyLike(node: Babel.Node, variables: Map<string, Babel.Node>, depth = 0): string | undefined {
  const like = (other: Babel.Node | undefined): string | undefined =>
    other && depth < 5 ? emptyLike(other, variables, depth + 1) : undefined;
  switch (node.type) {
    case 'ArrayExpression':
      return '[]';
    case 'ObjectExpression':
      return '{}';
    case 'StringLiteral':
    case 'TemplateLiteral':
      return '""';
    case 'NumericLiteral':
      return '0';
    case 'BooleanLiteral':
      return 'false';
    case 'JSXElement':
    case 'JSXFragment':
      return 'null';
    case 'UnaryExpression':
      return node.operator === '!' ? 'false' : '0';
    case 'BinaryExpression':
      return /[=<>]|^in/.test(node.operator)
        ? 'false'
        : node.operator === '+'
          ? (like(node.left) ?? like(node.right) ?? '0')
          : '0';
    case 'LogicalExpression':
      return like(node.right) ?? like(node.left);
    case 'ConditionalExpression':
      return like(node.consequent) ?? like(node.alternate);
    case 'AwaitExpression':
      return like(node.argument);
    case 'Identifier':
      return like(variables.get(node.name));
    case 'MemberExpression':
      return calledName(node) === 'length' ? '0' : undefined;
    case 'CallExpression':
      if (calledName(node.callee) === 'reduce') return like(node.arguments[1]);
      return /^(then|catch|fetch)$/.test(calledName(node.callee))
        ? 'Promise.resolve()'
        : METHOD_RESULTS.find(([name]) => name.test(calledName(node.callee)))?.[1];
    default:
      return undefined;
  }
}

function emptyValueOf(fn: Babel.Function, text: string): string {
  const declared =
    fn.returnType && emptyOfType(text.slice((fn.returnType.start ?? 0) + 1, fn.returnType.end ?? 0).trim());
  const returned: Babel.Node[] = fn.body.type === 'BlockStatement' ? [] : [fn.body];
  const variables = new Map<string, Babel.Node>();
  visit(fn.body, [], (node) => {
    if (node.type === 'ReturnStatement' && node.argument) returned.push(node.argument);
    if (node.type === 'VariableDeclarator' && node.init) variables.set(keyOf(node.id), node.init);
    return !isFunction(node);
  });
  return declared ?? returned.map((node) => emptyLike(node, variables)).findLast(Boolean) ?? 'undefined';
}

export interface Script {
  start: number;
  end: number;
  isTypeScript: boolean;
  functions: Found[];
}

/** A file's scripts and their functions. Offsets are into the whole file. Code that does not parse has none. */
export function scriptsIn(text: string, file: string): Script[] {
  const parts = HAS_SCRIPT_TAGS.test(file)
    ? [...text.matchAll(SCRIPT)].map(({ index, 1: tag = '', 2: code = '' }) => ({
        start: index + tag.length,
        end: index + tag.length + code.length,
        isTypeScript: /lang=["']ts/.test(tag),
      }))
    : [{ start: 0, end: text.length, isTypeScript: /\.[cm]?tsx?$/.test(file) }];
  return parts.map((part) => {
    const functions: Found[] = [];
    try {
      const { program } = parseStrictly(
        text.slice(0, part.start).replace(/[^\n]/g, ' ') + text.slice(part.start, part.end),
        HAS_SCRIPT_TAGS.test(file) && part.isTypeScript ? 'script.ts' : file,
      );
      visit(program, [], (node, ancestors) => {
        const name =
          isFunction(node) && !(node.body.type === 'BlockStatement' && node.body.body.length === 0)
            ? (nameOf(node, ancestors.slice(-4).reverse()) ?? callbackName(node, ancestors))
            : undefined;
        if (name && isFunction(node))
          functions.push({ name, node, line: node.loc?.start.line ?? 1, empty: emptyValueOf(node, text) });
      });
    } catch {
      // The build will say what is wrong with it.
    }
    return { ...part, functions };
  });
}
