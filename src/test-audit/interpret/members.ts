import type { Field, Span } from '../../syntax/syntax.js';
import {
  binary,
  constant,
  countOf,
  keyOf,
  newKey,
  NOTHING,
  originOf,
  soften,
  textOf,
  typeOf,
  unknown,
  type Term,
  type TermType,
  type TypeValue,
  type Value,
} from '../values.js';
import { invoke } from './calls.js';
import type { Machine } from './machine.js';
import { evaluateIn, namespaceMember } from './names.js';
import { lineageOf, methodOf, swiftType, valueOfType } from './types.js';

const ELEMENT_QUERY =
  /^(firstMatch|element|buttons|staticTexts|(secureT|t)extFields|textViews|searchFields|cells|tables|collectionViews|scrollViews|otherElements|images|icons|links|switches|toggles|sliders|steppers|alerts|sheets|dialogs|popovers|windows|groups|outlines|outlineRows|tableRows|webViews|(navigation|tab|menu|status)Bars|toolbars|tabs|tabGroups|menus|menu(Items|Buttons|BarItems)|popUpButtons|radio(Buttons|Groups)|checkBoxes|comboBoxes|pickers|pickerWheels|datePickers|segmentedControls|keyboards|keys|(activity|progress|page)Indicators|splitGroups|disclosureTriangles|maps)$/;
const ELEMENT_PROPERTIES: Record<string, TermType | undefined> = {
  exists: 'boolean',
  isHittable: 'boolean',
  isEnabled: 'boolean',
  isSelected: 'boolean',
  label: 'text',
  identifier: 'text',
  title: 'text',
  debugDescription: 'text',
  frame: 'object',
  allElementsBoundByIndex: 'list',
  allElementsBoundByAccessibilityElement: 'list',
};

/** Extensions of XCUIElement and its kin that the test code declares. */
export const elementExtensions = (machine: Machine): TypeValue[] =>
  machine.isSwift
    ? ['XCUIApplication', 'XCUIElement', 'XCUIElementQuery'].flatMap((name) => swiftType(machine, name) ?? [])
    : [];

/** What is read from the screen is the same until something acts on it. */
export function reading(machine: Machine, base: Value, name: string, type?: TermType, args?: Value[]): Term {
  const time = type === 'locator' ? '' : `@${type === 'boolean' ? machine.moment : machine.tick}`;
  return {
    kind: 'term',
    key: `${keyOf(base)}.${name}${args ? `(${args.map(keyOf).join()})` : ''}${time}`,
    name,
    base,
    args,
    type,
    origin: originOf(base),
  };
}

function initialValue(
  machine: Machine,
  field: Field,
  owner: TypeValue,
  part: TypeValue['parts'][number],
  self: Value,
): Value {
  const frame = { module: part.module, scope: part.scope, self, owner };
  if (field.modifiers.includes('case')) {
    const raw = field.value ? evaluateIn(machine, frame, field.value) : constant(field.name);
    return {
      kind: 'object',
      key: `${owner.name}.${field.name}`,
      fields: new Map([['rawValue', raw]]),
      type: owner,
      label: field.name,
    };
  }
  const value = field.value
    ? evaluateIn(machine, frame, field.value)
    : machine.within({ ...machine.frame, ...frame }, () => valueOfType(machine, field.name, field.type));
  if (value.kind === 'constant') return { ...value, declaredAt: { module: part.module, span: field } };
  return value.kind === 'term' ? { ...value, label: field.name } : value;
}

const fieldIn = (
  lineage: TypeValue[],
  name: string,
): { field: Field; owner: TypeValue; part: TypeValue['parts'][number] } | undefined =>
  lineage.flatMap((owner) =>
    owner.parts.flatMap((part) =>
      part.declaration.fields.filter((field) => field.name === name).map((field) => ({ field, owner, part })),
    ),
  )[0];

/** A member that the test code itself declares. */
export function ownMember(machine: Machine, object: Value, name: string, span: Span): Value | undefined {
  const type = object.kind === 'type' ? object : object.kind === 'object' ? object.type : undefined;
  const lineage = type ? lineageOf(machine, type) : typeOf(object) === 'locator' ? elementExtensions(machine) : [];
  const fields = object.kind === 'type' ? object.statics : object.kind === 'object' ? object.fields : undefined;
  const method = fields?.has(name) ? undefined : methodOf(machine, lineage, name, object);
  const declared = type && fieldIn(lineage, name);
  if (method?.routine.modifiers.includes('get')) {
    const value = invoke(machine, method, [], span);
    return value.kind === 'term' ? { ...value, label: name } : value;
  }
  if (fields && declared && !fields.has(name)) {
    fields.set(name, unknown(name));
    machine.record(() =>
      fields.set(name, initialValue(machine, declared.field, declared.owner, declared.part, object)),
    );
  }
  const value = fields?.get(name);
  if (!value)
    return (
      method ??
      (type?.parts.some(({ declaration }) => declaration.nested.some((nested) => nested.name === name))
        ? swiftType(machine, name)
        : undefined)
    );
  if (value.kind === 'closure') return value.routine.modifiers.includes('closure') ? value : { ...value, self: object };
  const mayHaveChanged = type
    ? !declared?.field.modifiers.some((modifier) => modifier === 'let' || modifier === 'case')
    : object.kind === 'object' && object.open;
  if (value.kind === 'constant' && mayHaveChanged)
    return value.value && value.value !== true ? { ...value, soft: true, field: name } : reading(machine, object, name);
  if (!type && !mayHaveChanged) return value;
  if (value.kind === 'list' || value.kind === 'object') value.open = true;
  // That a type hands back what it was given is a real claim, so the field is not the same value.
  const key = `${keyOf(object)}.${name}@${machine.tick}`;
  return (value.kind === 'term' && value.type !== 'locator') || (value.kind === 'object' && object.kind !== 'type')
    ? { ...value, key }
    : soften(value);
}

export function memberOf(machine: Machine, object: Value, name: string, span: Span): Value {
  // should.js and Chai give every object this property.
  if (name === 'should' && object.kind !== 'term' && !machine.isSwift) return unknown(name, { base: object });
  if (object.kind === 'choice' && (object.then.kind === 'object' || typeOf(object.then) === 'locator')) {
    const value = memberOf(machine, object.then, name, span);
    return value.kind === 'term' ? { ...value, key: `${keyOf(object)}.${name}@${machine.moment}` } : soften(value);
  }
  const own =
    ownMember(machine, object, name, span) ??
    (object.kind === 'term' ? namespaceMember(machine, object, name) : undefined);
  if (own) return own;
  if (object.kind === 'list' && /^\d+$/.test(name) && !object.open) return object.items[Number(name)] ?? NOTHING;
  // In Swift, `count` may as well be a counter that goes below zero.
  const isCount = machine.isSwift
    ? name === 'count' && !/^(sut|vm|viewModel|model|store|state|counter)$/.test(object.label ?? '')
    : name === 'length';
  if (isCount) return countOf(object, machine.tick);
  if (name === 'isEmpty' && machine.isSwift) return binary('===', countOf(object, machine.tick), constant(0));
  if (object.kind === 'object' && !object.open && !object.type && !machine.isSwift) return soften(NOTHING);
  if (object.kind === 'object' || object.kind === 'type')
    return {
      ...reading(machine, object, name),
      origin: object.kind === 'type' || object.type ? 'unresolved' : 'local',
    };
  if (
    machine.isSwift &&
    ELEMENT_QUERY.test(name) &&
    (typeOf(object) === 'locator' || /staticTexts|otherElements|firstMatch/.test(name))
  )
    return reading(machine, object, name, 'locator');
  if (machine.isSwift && (typeOf(object) === 'locator' || name === 'exists'))
    return reading(machine, object, name, ELEMENT_PROPERTIES[name]);
  if (keyOf(object) === 'process' && /^(versions?|platform|arch|features)$/.test(name))
    return { ...reading(machine, object, name), origin: 'ambient' };
  // That two reads of a singleton give the same object is a real claim.
  return /^(shared|instance|default)$/.test(name)
    ? unknown(name, { base: object, origin: originOf(object) })
    : reading(machine, object, name);
}

export function itemOf(machine: Machine, object: Value, index: Value, span: Span): Value {
  const isElement = typeOf(object) === 'locator' || (typeOf(object) === 'list' && machine.isSwift);
  const name = index.kind === 'constant' ? textOf(index) : undefined;
  if (name !== undefined && (object.kind === 'list' || object.kind === 'object'))
    return memberOf(machine, object, name, span);
  const value = reading(machine, object, 'subscript', isElement ? 'locator' : undefined, [index]);
  if (isElement) machine.emit(span, { kind: 'lookup', value });
  return object.kind === 'object' ? { ...value, key: newKey(), origin: 'unresolved' } : value;
}
