import type { Attribute, Field, Parameter, Routine, Statement, TypeDeclaration } from '../syntax.js';
import { lower } from './expressions.js';
import { bodyOf } from './statements.js';
import { childAfter, childOf, childrenOf, commaSeparated, nameOf, spanOf, type Tree } from './tree.js';

function lowerAttribute(tree: Tree): Attribute {
  const args = commaSeparated(tree.children.slice(3, -1)).flatMap((parts) => {
    const value = parts.at(-1);
    return value ? { label: parts.length > 2 ? nameOf(parts[0]) : undefined, value: lower(value) } : [];
  });
  return { name: nameOf(tree.children[1]), args, text: tree.text };
}

function decorationsOf(tree: Tree): Pick<Routine, 'modifiers' | 'attributes'> {
  const all = [
    ...(childOf(tree, 'modifiers')?.children ?? []),
    ...tree.children.filter(({ kind }) => ['attribute', 'async', 'throws', 'class'].includes(kind)),
  ];
  const modifiers = all
    .filter(({ kind }) => kind !== 'attribute')
    .map(({ text }) => (text === 'class' ? 'static' : text));
  return { modifiers, attributes: all.filter(({ kind }) => kind === 'attribute').map(lowerAttribute) };
}

/** A body of one expression returns it. */
function withImplicitReturn(body: Statement[]): Statement[] {
  const [only] = body;
  return only?.kind === 'expression' && body.length === 1 ? [{ ...only, kind: 'return' }] : body;
}

export function lowerFunction(tree: Tree): Routine {
  const parameters = tree.children.flatMap((child, index): Parameter[] => {
    if (child.kind !== 'parameter') return [];
    const names = childrenOf(child, 'simple_identifier').map(nameOf);
    const fallback = tree.children[index + 1]?.kind === '=' ? tree.children[index + 2] : undefined;
    return [
      {
        name: names.at(-1),
        label: names[0] === '_' ? undefined : names[0],
        type: child.text.replace(/^[^:]*:\s*/, ''),
        fallback: fallback && lower(fallback),
      },
    ];
  });
  const body = childOf(tree, 'function_body');
  const returnType = childAfter(tree, '->')?.text;
  const name = tree.kind === 'init_declaration' ? 'constructor' : nameOf(childAfter(tree, 'func'));
  return {
    ...spanOf(tree),
    ...decorationsOf(tree),
    name,
    parameters,
    returnType,
    body: returnType ? withImplicitReturn(bodyOf(body)) : bodyOf(body),
    bodySpan: body && spanOf(body),
  };
}

export function lowerClosure(tree: Tree): Routine {
  const named = childrenOf(
    childOf(childOf(tree, 'lambda_function_type'), 'lambda_function_type_parameters'),
    'lambda_parameter',
  ).map((parameter) => ({ name: nameOf(parameter.children[0]) }));
  return {
    ...spanOf(tree),
    parameters: named.length > 0 ? named : [{ name: '$0' }, { name: '$1' }],
    body: withImplicitReturn(bodyOf(tree)),
    modifiers: ['closure'],
    attributes: [],
    bodySpan: spanOf(tree),
  };
}

/** The stored and computed properties that one `let` or `var` declares. */
const isWrapper = (attribute: Field['attributes'][number]): boolean =>
  /^\W*(?!MainActor|IB|NS|Sendable)[A-Z]/.test(attribute.name);

export const hasWrapper = (tree: Tree): boolean => decorationsOf(tree).attributes.some(isWrapper);

export function lowerFields(tree: Tree): Pick<TypeDeclaration, 'fields' | 'routines'> {
  const { modifiers, attributes } = decorationsOf(tree);
  const fields: Field[] = [];
  const routines: Routine[] = [];
  const isConstant = childOf(tree, 'value_binding_pattern')?.text === 'let';
  for (const parts of commaSeparated(tree.children)) {
    const group = { ...tree, text: tree.text, children: parts };
    const name = nameOf(childOf(group, 'pattern')?.children.at(-1));
    const type = childOf(group, 'type_annotation')?.text.replace(/^:\s*/, '');
    const computed = childOf(group, 'computed_property');
    const getter = childOf(computed, 'computed_getter') ?? computed;
    const value = childAfter(group, '=');
    if (getter)
      routines.push({
        ...spanOf(tree),
        name,
        parameters: [],
        body: withImplicitReturn(bodyOf(getter)),
        modifiers: [...modifiers, 'get'],
        attributes,
        returnType: type,
        bodySpan: spanOf(getter),
      });
    else
      fields.push({
        ...spanOf(tree),
        name,
        type,
        // A property wrapper decides the value; what is written is only its default.
        value: value && !attributes.some(isWrapper) ? lower(value) : undefined,
        modifiers: isConstant ? [...modifiers, 'let'] : modifiers,
        attributes,
      });
  }
  return { fields, routines };
}

function lowerCases(entry: Tree): Field[] {
  return commaSeparated(entry.children).map((parts) => {
    const group = { ...entry, text: entry.text, children: parts };
    const value = childAfter(group, '=');
    return {
      ...spanOf(entry),
      name: nameOf(childOf(group, 'simple_identifier')),
      value: value && lower(value),
      modifiers: ['static', 'case'],
      attributes: [],
    };
  });
}

export function lowerType(tree: Tree): TypeDeclaration {
  const declaration: TypeDeclaration = {
    ...spanOf(tree),
    name:
      nameOf(childOf(tree, 'type_identifier', 'user_type'))
        .replace(/<.*/s, '')
        .split('.')
        .at(-1) ?? '',
    keyword: childOf(tree, 'class', 'struct', 'enum', 'extension', 'protocol', 'actor')?.kind ?? 'class',
    parents: childrenOf(tree, 'inheritance_specifier').map(({ text }) => text),
    attributes: decorationsOf(tree).attributes,
    routines: [],
    fields: [],
    nested: [],
  };
  const add = (member: Tree): void => {
    if (/^(function|init|protocol_function)_declaration$/.test(member.kind))
      declaration.routines.push(lowerFunction(member));
    else if (member.kind === 'class_declaration') declaration.nested.push(lowerType(member));
    else if (member.kind === 'enum_entry') declaration.fields.push(...lowerCases(member));
    else if (member.kind === 'ERROR') member.children.forEach(add);
    else if (/^(protocol_)?property_declaration$/.test(member.kind)) {
      const { fields, routines } = lowerFields(member);
      declaration.fields.push(...fields);
      declaration.routines.push(...routines);
    }
  };
  childOf(tree, 'class_body', 'enum_class_body', 'protocol_body')?.children.forEach(add);
  return declaration;
}
