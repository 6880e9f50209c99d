import type { Expression, ExpressionOf, Primitive } from '../../syntax/syntax.js';
import { isKnownOperator, operate } from '../logic.js';
import {
  binary,
  changedVariable,
  constant,
  newKey,
  not,
  NOTHING,
  numberOf,
  originOf,
  settled,
  stringOf,
  textOf,
  timelessKey,
  unknown,
  type Value,
} from '../values.js';
import { noteForbiddenCall } from './callbacks.js';
import { callExpression } from './calls.js';
import type { Machine } from './machine.js';
import { itemOf, memberOf, reading } from './members.js';
import { mutationsOf } from './mutations.js';
import { lookUp } from './names.js';
import { bind, branch, discard } from './statements.js';
import { release } from './unknown-calls.js';

function join(parts: Value[]): Value {
  if (!parts.every((part) => part.kind === 'constant')) return { kind: 'template', parts };
  return {
    kind: 'constant',
    value: parts.map((part) => String(part.value)).join(''),
    soft: parts.some((part) => part.soft),
  };
}

function evaluateBinary(machine: Machine, node: ExpressionOf<'binary'>): Value {
  const { operator } = node;
  const left = evaluate(machine, node.left);
  if (operator === '&&' || operator === '||' || operator === '??') {
    const skipsRight =
      operator === '??'
        ? left.kind !== 'constant' || left.value != null
        : left.kind === 'constant' && Boolean(left.value) === (operator === '||');
    if (left.kind === 'constant') return skipsRight ? left : evaluate(machine, node.right);
    let right = NOTHING;
    const events = machine.recordMaybe(undefined, () => (right = evaluate(machine, node.right)));
    if (events.some(({ kind }) => kind !== 'wait' && kind !== 'lookup'))
      machine.emit(node, { kind: 'branch', test: operator === '&&' ? left : not(left), then: events, otherwise: [] });
    else machine.events.push(...events);
    return binary(operator, left, right);
  }
  const right = evaluate(machine, node.right);
  if (operator === '+' && (stringOf(left) ?? stringOf(right)) !== undefined) return join([left, right]);
  if (operator === '..<' || operator === '...') return binary('<', left, right);
  if (operator === 'in') return reading(machine, right, 'has', 'boolean', [left]);
  if (!isKnownOperator(operator))
    return unknown(operator, { args: [left, right], origin: originOf(left) === 'ambient' ? 'ambient' : 'local' });
  if (left.kind !== 'constant' || right.kind !== 'constant') return binary(operator, left, right);
  return { ...left, value: operate(operator, left.value, right.value) as Primitive, soft: left.soft || right.soft };
}

function evaluateUnary(machine: Machine, node: ExpressionOf<'unary'>): Value {
  const before = machine.events.length;
  const operand = evaluate(machine, node.operand);
  switch (node.operator) {
    case '!':
      return operand.kind === 'constant' ? { ...operand, value: !operand.value } : not(operand);
    case '-':
      return numberOf(operand) === undefined ? binary('-', constant(0), operand) : constant(-(numberOf(operand) ?? 0));
    case 'typeof':
      return { kind: 'typeof', operand };
    case 'await':
      if (operand.kind !== 'promise' && !machine.isSwift) machine.advance();
      return settled(operand);
    case 'try':
      if (
        !machine.events.slice(before).some(({ kind }) => kind === 'assertion' || kind === 'branch' || kind === 'wait')
      )
        machine.emit(node, { kind: 'may-throw' });
      return operand;
    case 'try?':
      return operand.kind === 'term' ? { ...operand, type: undefined } : unknown('optional', { args: [operand] });
    case 'spread':
      return unknown('spread', { base: operand, origin: originOf(operand) });
    default:
      return operand;
  }
}

function assignName(machine: Machine, name: string, value: Value, node: ExpressionOf<'assign'>): void {
  const binding = machine.frame.scope.find(name);
  const { self } = machine.frame;
  if (!binding)
    return void (machine.isSwift && self?.kind === 'object'
      ? self.fields.set(name, value)
      : machine.frame.scope.declare(name, value));
  if (binding.isWrapped) return void (binding.value = changedVariable(name, [value]));
  const isThing =
    value.kind === 'object' ||
    value.kind === 'closure' ||
    (value.kind === 'term' && value.type !== 'boolean' && value.type !== 'count');
  const entered = machine.guards.slice(binding.guards);
  if (machine.uncertainty > binding.uncertainty) machine.stores++;
  if (
    isThing &&
    (binding.value.kind !== 'constant' || mutationsOf(machine.frame.module).unstable.has(name)) &&
    binding.value.kind !== 'choice'
  ) {
    binding.value =
      value.kind === 'term' && (entered.length > 0 || machine.uncertainty > binding.uncertainty)
        ? { ...value, key: newKey(), label: name }
        : value;
  } else if (machine.uncertainty > binding.uncertainty || node.operator !== '=')
    binding.value = changedVariable(name, [value, ...entered]);
  else if (entered.length > 0)
    binding.value = {
      kind: 'choice',
      test: entered.reduce((all, guard) => binary('&&', all, guard)),
      then: value,
      otherwise: binding.value,
      label: name,
    };
  else binding.value = value.kind === 'term' ? { ...value, label: name } : value;
}

function evaluateAssignment(machine: Machine, node: ExpressionOf<'assign'>): Value {
  const { target } = node;
  const given = evaluate(machine, node.value);
  const value = node.operator === '=' ? given : unknown('updated', { args: [given] });
  if (target.kind === 'name' && target.name === '_') discard(machine, value, node);
  else if (target.kind === 'name') {
    assignName(machine, target.name, value, node);
    if (machine.isSettingUp) machine.fixtures.set(timelessKey(lookUp(machine, target.name, node)), originOf(value));
  } else if (target.kind === 'object')
    for (const entry of target.entries)
      if (entry.value.kind === 'name')
        assignName(machine, entry.value.name, memberOf(machine, value, entry.key, node), node);
  if (target.kind !== 'member' && target.kind !== 'index') return value;

  const object = evaluate(machine, target.object);
  noteForbiddenCall(machine, value, node);
  if (object.kind === 'object' && target.kind === 'member') object.fields.set(target.name, value);
  if (object.kind === 'list' || (object.kind === 'object' && !object.type)) object.open = true;
  // What is handed to the app may be changed by it at any later time.
  if (object.kind === 'term') release(value);
  const picture =
    target.kind === 'member' && target.name === 'name'
      ? machine.events.findLast((event) => event.kind === 'screenshot')
      : undefined;
  if (picture) picture.name ??= textOf(value);
  machine.stores++;
  machine.advance();
  return value;
}

function evaluateObject(machine: Machine, node: ExpressionOf<'object'>): Value {
  const object: Value = { kind: 'object', key: newKey(), fields: new Map(), open: node.entries.length === 0 };
  for (const { key, value } of node.entries) {
    const field = evaluate(machine, value);
    if (key !== '...') object.fields.set(key, field);
    else if (field.kind === 'object') field.fields.forEach((inner, name) => object.fields.set(name, inner));
    if (key === '...' && (field.kind !== 'object' || field.open)) object.open = true;
  }
  return object;
}

export function evaluate(machine: Machine, node: Expression): Value {
  machine.budget--;
  switch (node.kind) {
    case 'literal':
      return constant(node.value);
    case 'regex':
      return { kind: 'regex', source: node.source };
    case 'template':
      return join(node.parts.map((part) => evaluate(machine, part)));
    case 'name':
      return lookUp(machine, node.name, node);
    case 'member':
      return memberOf(machine, evaluate(machine, node.object), node.name, node);
    case 'index':
      return itemOf(machine, evaluate(machine, node.object), evaluate(machine, node.index), node);
    case 'call':
      return callExpression(machine, node);
    case 'unary':
      return evaluateUnary(machine, node);
    case 'binary':
      return evaluateBinary(machine, node);
    case 'assign':
      return evaluateAssignment(machine, node);
    case 'object':
      return evaluateObject(machine, node);
    case 'function': {
      const { module, scope, self, owner } = machine.frame;
      return { kind: 'closure', routine: node.routine, module, scope, self, owner };
    }
    case 'list': {
      const open =
        node.items.length === 0 || node.items.some((item) => item.kind === 'unary' && item.operator === 'spread');
      return { kind: 'list', key: newKey(), items: node.items.map((item) => evaluate(machine, item)), open };
    }
    case 'conditional': {
      const test = evaluate(machine, node.test);
      let then: Value | undefined;
      let otherwise: Value | undefined;
      branch(
        machine,
        node,
        test,
        () => (then = evaluate(machine, node.then)),
        () => (otherwise = evaluate(machine, node.otherwise)),
      );
      return then && otherwise ? { kind: 'choice', test, then, otherwise } : (then ?? otherwise ?? NOTHING);
    }
    case 'bind': {
      const value = evaluate(machine, node.value);
      bind(machine, { name: node.name }, value, node);
      if (value.kind === 'constant') return constant(value.value != null);
      return binary(
        '!=',
        value.kind === 'term' && value.type ? unknown(node.name, { base: value }) : value,
        constant(null),
      );
    }
    case 'other': {
      const args = node.children.map((child) => evaluate(machine, child));
      return unknown('value', {
        args,
        origin: args.length > 0 && args.every((part) => originOf(part) === 'ambient') ? 'ambient' : 'local',
      });
    }
  }
}
