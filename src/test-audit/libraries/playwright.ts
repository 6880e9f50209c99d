import type { Call, Library, Machine } from '../interpret/machine.js';
import { reading } from '../interpret/members.js';
import {
  chainOf,
  fieldOf,
  not,
  NOTHING,
  originOf,
  stringOf,
  textOf,
  typeOf,
  unknown,
  type TermType,
  type Value,
} from '../values.js';
import { opaque } from './claims.js';

const LOCATES = /^(locator|frameLocator|getBy(Role|Text|Label|Placeholder|AltText|Title|TestId))$/;
const NARROWS = /^(first|last|nth|filter|or|and|contentFrame|describe)$/;
const ACTS =
  /^(click|dblclick|tap|fill|type|press|pressSequentially|check|uncheck|setChecked|selectOption|selectText|hover|focus|blur|clear|dragTo|dragAndDrop|setInputFiles|dispatchEvent|scrollIntoViewIfNeeded|goto|reload|goBack|goForward|setContent|insertText|down|up|move|wheel|accept|dismiss|setViewportSize|emulateMedia)$/;
const READINGS: Record<string, [name: string, type?: TermType] | undefined> = {
  isVisible: ['exists', 'boolean'],
  isEnabled: ['isEnabled', 'boolean'],
  isChecked: ['isChecked', 'boolean'],
  isEditable: ['isEditable', 'boolean'],
  count: ['count', 'count'],
  textContent: ['textContent', 'text'],
  innerText: ['textContent', 'text'],
  innerHTML: ['innerHTML', 'text'],
  inputValue: ['inputValue', 'text'],
  title: ['title', 'text'],
  content: ['content', 'text'],
  getAttribute: ['getAttribute', 'optional-text'],
  all: ['all', 'list'],
  allTextContents: ['allTextContents', 'list'],
  allInnerTexts: ['allTextContents', 'list'],
  $$: ['$$', 'list'],
  $: ['$'],
  boundingBox: ['boundingBox'],
};
const OPPOSITES: Record<string, string | undefined> = { isHidden: 'isVisible', isDisabled: 'isEnabled' };

const promised = (result: Value): Value => ({ kind: 'promise', result });

const isPage = (value: Value): boolean =>
  /^(\w*[pP]age\w?|win|window|frame|popup|firstWindow)$/.test(value.label ?? chainOf(value).at(-1)?.name ?? '') ||
  /^(page|newPage|firstWindow)$/.test(chainOf(value).at(-1)?.name ?? '');

function read(machine: Machine, { callee: { name }, args }: Call, base: Value): Value | undefined {
  const [property, type] = READINGS[OPPOSITES[name] ?? name] ?? [];
  if (!property || (typeOf(base) !== 'locator' && !isPage(base) && type !== 'boolean')) return undefined;
  // The page's own forms take a selector first: page.isVisible('#id').
  const [selector] = args;
  const takesSelector = typeOf(base) !== 'locator' && selector && stringOf(selector) !== undefined;
  const element = takesSelector ? reading(machine, base, 'locator', 'locator', [selector]) : base;
  const value = reading(machine, element, property, type, name === 'getAttribute' ? args : undefined);
  const result = OPPOSITES[name] ? not(value) : value;
  return typeOf(base) === 'locator' || isPage(base) ? promised(result) : result;
}

function waitFor(machine: Machine, { callee: { name }, args, span }: Call, base: Value): Value {
  const [first = NOTHING] = args;
  const option = (key: string): Value | undefined => args.map((value) => fieldOf(value, key)).find(Boolean);
  if (name === 'waitForTimeout') machine.wait(span, true, first, 0.001);
  else {
    machine.advance();
    machine.wait(span, false, option('timeout'), 0.001);
  }
  if (name === 'waitFor' || name === 'waitForSelector') {
    const subject = name === 'waitFor' ? base : reading(machine, base, 'locator', 'locator', [first]);
    const exists = reading(machine, subject, 'exists', 'boolean');
    const vanishes = /hidden|detached/.test(stringOf(option('state')) ?? '');
    machine.assert(span, {
      style: 'wait',
      claim: vanishes ? not(exists) : exists,
      subject,
      depth: vanishes ? 'absence' : 'existence',
    });
  } else if (!/^waitFor(Timeout|LoadState)$/.test(name))
    machine.assert(span, { style: 'wait', claim: opaque(name, base, args), depth: 'content' });
  return promised(unknown(name, { base, args }));
}

export const playwrightLibrary: Library = (machine, call) => {
  const { callee, args, span } = call;
  const { name, base } = callee;
  const [first] = args;
  if (!base || base.kind === 'object' || base.kind === 'list') return undefined;
  const owner = chainOf(base)[0];
  if (!machine.usesPlaywright || /^(screen|within|render|canvas|cy)$/.test(owner?.name ?? '')) {
    if (!/^(userEvent|user|fireEvent)$/.test(base.label ?? owner?.name ?? '') || name === 'setup') return undefined;
    machine.act(call);
    return unknown(name);
  }
  const isElement = typeOf(base) === 'locator';
  if (LOCATES.test(name) || (isElement && NARROWS.test(name))) return reading(machine, base, name, 'locator', args);
  if (name === 'url' && isPage(base)) return reading(machine, base, name, 'text');
  const value = read(machine, call, base);
  if (value) return value;
  if (name === 'screenshot') {
    machine.emit(span, { kind: 'screenshot', name: textOf(fieldOf(first, 'path')), target: base });
    return promised(unknown(name, { type: 'object' }));
  }
  // A page object that could not be resolved may have methods of the same names, which may assert.
  if (!isElement && originOf(base) === 'unresolved' && !chainOf(base).some((link) => link.name === 'page'))
    return undefined;
  if (
    (/^waitFor(Selector|Function|URL|Navigation|Response|Request|Event|LoadState|Timeout)?$/.test(name) &&
      first?.kind !== 'closure') ||
    /^waitFor(Function|Response|Request|URL)$/.test(name)
  )
    return waitFor(machine, call, base);
  if (/^(\$\$?eval|evaluate\w*|addInitScript|route|exposeFunction)$/.test(name)) {
    const code = args
      .map((part) => (part.kind === 'closure' ? part.module.text.slice(part.routine.start, part.routine.end) : ''))
      .join();
    if (name !== 'addInitScript' && /\bthrow\b|\bexpect\(/.test(code)) machine.giveBenefitOfDoubt(span, name);
    machine.advance();
    return promised(unknown(name, { base, args: [] }));
  }
  if (!ACTS.test(name)) return undefined;
  const timeout = args.map((part) => fieldOf(part, 'timeout')).find(Boolean);
  if (timeout) machine.wait(span, false, timeout, 0.001);
  machine.act(call);
  return promised(unknown(name));
};
