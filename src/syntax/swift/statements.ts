import type { Expression, Pattern, Span, Statement } from '../syntax.js';
import { hasWrapper, lowerFields, lowerFunction, lowerType } from './declarations.js';
import { lower, unparsed } from './expressions.js';
import { childAfter, childOf, childrenOf, commaSeparated, nameOf, spanOf, type Tree } from './tree.js';

export const bodyOf = (tree: Tree | undefined): Statement[] =>
  lowerStatements(childOf(tree, 'statements')?.children ?? []);

export function lowerPattern(tree: Tree | undefined): Pattern {
  const parts = childrenOf(tree, 'pattern');
  return parts.length > 0
    ? { parts: parts.map((part, index) => ({ key: String(index), pattern: lowerPattern(part) })) }
    : { name: nameOf(tree?.children.at(-1) ?? tree) };
}

function lowerCondition(parts: Tree[], span: Span): Expression {
  const [first, second] = parts;
  const last = parts.at(-1);
  if (!first || !last) return unparsed(span);
  if (first.kind === 'value_binding_pattern')
    return { kind: 'bind', name: nameOf(second), value: lower(last), ...span };
  return parts.length === 1 ? lower(first) : { kind: 'other', children: [lower(last)], ...span };
}

function lowerConditions(trees: Tree[], whole: Span): Expression {
  const span = { line: whole.line, start: trees[0]?.start ?? whole.start, end: trees.at(-1)?.end ?? whole.end };
  const isCase = trees[0]?.kind === 'case';
  const [first = unparsed(span), ...rest] = (isCase ? [trees] : commaSeparated(trees)).map((parts) =>
    lowerCondition(parts, span),
  );
  return rest.reduce((left, right): Expression => ({ kind: 'binary', operator: '&&', left, right, ...span }), first);
}

/** The children after the first `from` and before the next `until`. */
function between({ children }: Tree, from: string, until: string): Tree[] {
  const rest = children.slice(children.findIndex(({ kind }) => kind === from) + 1);
  const end = rest.findIndex(({ kind }) => kind === until);
  return end < 0 ? rest : rest.slice(0, end);
}

/** The variables that a `case .some(let name)` pattern declares. */
function boundIn(patterns: Tree[], span: Span): Statement[] {
  const text = patterns.map((pattern) => pattern.text).join(' ');
  const names = /\b(let|var)\b/.test(text) ? [...text.matchAll(/(\w+)\s*[,)]/g)] : [];
  return names.map(([, name]) => ({ kind: 'declare', pattern: { name }, ...span }));
}

function lowerIf(tree: Tree): Statement {
  const split = tree.children.findIndex(({ kind }) => kind === 'else');
  const rest = split < 0 ? [] : tree.children.slice(split + 1);
  const blockIn = (trees: Tree[]): Statement[] =>
    lowerStatements(
      trees.flatMap((child) =>
        child.kind === 'statements' ? child.children : child.kind === 'if_statement' ? [child] : [],
      ),
    );
  return {
    kind: 'if',
    test: lowerConditions(between(tree, 'if', '{'), tree),
    then: [
      ...boundIn(
        between(tree, 'case', '=').filter(() => childOf(tree, 'case')),
        spanOf(tree),
      ),
      ...blockIn(between(tree, '{', 'else')),
    ],
    otherwise: blockIn(rest),
    ...spanOf(tree),
  };
}

/** Swift switches are exhaustive, so the last case needs no test. */
function lowerSwitch(tree: Tree): Statement[] {
  const subject = lower(tree.children[1] ?? tree);
  return (
    childrenOf(tree, 'switch_entry').reduceRight<Statement[] | undefined>((otherwise, entry) => {
      const span = spanOf(entry);
      const then = [
        ...boundIn(childrenOf(entry, 'switch_pattern'), span),
        ...bodyOf(entry).filter(({ kind }) => kind !== 'break'),
      ];
      const test: Expression = {
        kind: 'binary',
        operator: '===',
        left: subject,
        right: {
          kind: 'member',
          object: { kind: 'name', name: '.', ...span },
          name: childOf(entry, 'switch_pattern')?.text.replace(/^\./, '') ?? '',
          ...span,
        },
        ...span,
      };
      return otherwise ? [{ kind: 'if', test, then, otherwise, ...span }] : then;
    }, undefined) ?? []
  );
}

function lowerTransfer(tree: Tree): Statement {
  const span = spanOf(tree);
  const [keyword, operand] = tree.children;
  const value = operand && lower(operand);
  if (keyword?.text === 'throw') return { kind: 'throw', value: value ?? unparsed(span), ...span };
  return keyword?.text === 'break' || keyword?.text === 'continue'
    ? { kind: keyword.text, ...span }
    : { kind: 'return', value, ...span };
}

function lowerStatement(tree: Tree): Statement[] {
  const span = spanOf(tree);
  switch (tree.kind) {
    case 'property_declaration': {
      const pattern = lowerPattern(childOf(tree, 'pattern'));
      const { fields, routines } = lowerFields(tree);
      const computed = routines.map((routine): Statement => ({ kind: 'routine', routine, ...span }));
      return [
        ...computed,
        ...fields.map(({ name, value, type }): Statement => ({
          kind: 'declare',
          pattern: pattern.parts ? pattern : { name },
          value,
          type,
          isVariable: childOf(tree, 'value_binding_pattern')?.text === 'var',
          isWrapped: hasWrapper(tree),
          ...span,
        })),
      ];
    }
    case 'function_declaration':
      return [{ kind: 'routine', routine: lowerFunction(tree), ...span }];
    case 'class_declaration':
    case 'protocol_declaration':
      return [{ kind: 'type', declaration: lowerType(tree), ...span }];
    case 'if_statement':
      return [lowerIf(tree)];
    case 'guard_statement':
      return [
        {
          kind: 'if',
          test: lowerConditions(between(tree, 'guard', 'else'), tree),
          then: [],
          otherwise: bodyOf(tree),
          ...span,
        },
        ...(childOf(tree, 'case') ? boundIn(between(tree, 'case', '='), span) : []),
      ];
    case 'switch_statement':
      return lowerSwitch(tree);
    case 'for_statement': {
      const filter = childOf(tree, 'where_clause')?.children.at(-1);
      const body: Statement[] = filter
        ? [{ kind: 'if', test: lower(filter), then: bodyOf(tree), otherwise: [], ...span }]
        : bodyOf(tree);
      return [
        {
          kind: 'each',
          pattern: lowerPattern(childOf(tree, 'pattern')),
          over: lower(childAfter(tree, 'in') ?? tree),
          body,
          ...span,
        },
      ];
    }
    case 'while_statement':
    case 'repeat_while_statement':
      return [
        {
          kind: 'while',
          test: lowerConditions(between(tree, 'while', '{'), tree),
          body: bodyOf(tree),
          runsOnce: tree.kind !== 'while_statement',
          ...span,
        },
      ];
    case 'do_statement': {
      const last = childrenOf(tree, 'catch_block').at(-1);
      return [
        {
          kind: 'try',
          body: bodyOf(tree),
          handler: last && bodyOf(last),
          caught: { name: 'error' },
          finalizer: [],
          ...span,
        },
      ];
    }
    case 'control_transfer_statement':
      return [lowerTransfer(tree)];
    case 'ERROR':
      return [
        { kind: 'expression', value: unparsed(span), ...span },
        ...lowerStatements(tree.children.filter(({ kind }) => /_declaration$|^statements$/.test(kind))),
      ];
    case 'statements':
      return lowerStatements(tree.children);
    case 'import_declaration':
    case 'typealias_declaration':
    case 'statement_label':
    case ';':
      return [];
    default:
      return [{ kind: 'expression', value: lower(tree), ...span }];
  }
}

/** `#if` blocks become ifs on a name that starts with "#if". */
export function lowerStatements(trees: Tree[]): Statement[] {
  const statements: Statement[] = [];
  const open: { outer: Statement[]; branch: Extract<Statement, { kind: 'if' }> }[] = [];
  let target = statements;
  for (const tree of trees) {
    const span = spanOf(tree);
    if (tree.kind !== 'directive') target.push(...lowerStatement(tree));
    else if (tree.text.startsWith('#if')) {
      const branch: Statement = {
        kind: 'if',
        test: { kind: 'name', name: tree.text, ...span },
        then: [],
        otherwise: [],
        ...span,
      };
      target.push(branch);
      open.push({ outer: target, branch });
      target = branch.then;
    } else if (tree.text.startsWith('#else')) target = open.at(-1)?.branch.otherwise ?? target;
    else if (tree.text.startsWith('#endif')) target = open.pop()?.outer ?? target;
  }
  return statements;
}
