import type { Library } from '../interpret/machine.js';
import { reading } from '../interpret/members.js';
import { fieldOf, keyOf, not, NOTHING, textOf, typeOf, unknown, type TermType } from '../values.js';

const ACTS =
  /^(click|doubleClick|tap|longPress|setValue|addValue|clearValue|selectBy\w+|dragAndDrop|moveTo|scrollIntoView|keys|url|refresh|back|forward|navigateTo|acceptAlert|dismissAlert|touchAction|swipe)$/;
const READINGS: Record<string, [name: string, type: TermType] | undefined> = {
  isDisplayed: ['exists', 'boolean'],
  isExisting: ['exists', 'boolean'],
  isEnabled: ['isEnabled', 'boolean'],
  isSelected: ['isChecked', 'boolean'],
  isClickable: ['isHittable', 'boolean'],
  getText: ['textContent', 'text'],
  getValue: ['inputValue', 'text'],
  getUrl: ['url', 'text'],
  getTitle: ['title', 'text'],
};

export const isWebdriver = (text: string): boolean =>
  /['"](@wdio\/\w+|webdriverio)['"]|\bbrowser\.(url|pause|keys|waitUntil)\(|\bawait \$\$?\(|\.(waitForDisplayed|toBeDisplayed)\(/.test(
    text,
  );

/** WebdriverIO. */
export const webdriverLibrary: Library = (machine, call) => {
  const { callee, args, span } = call;
  const { name, base } = callee;
  const [first = NOTHING] = args;
  if (/^\$\$?$/.test(name))
    return reading(
      machine,
      base ?? unknown('browser', { key: 'browser', origin: 'builtin' }),
      name === '$' ? 'locator' : '$$',
      name === '$' ? 'locator' : 'list',
      args,
    );
  const isBrowser = base?.kind === 'term' && /^(browser|driver)$/.test(base.name);
  if (!base || !(isBrowser || typeOf(base) === 'locator')) return undefined;
  const [property, type] = READINGS[name] ?? [];
  if (property) return { kind: 'promise', result: reading(machine, base, property, type) };
  if (/^waitFor(Displayed|Exist|Clickable|Enabled)$/.test(name)) {
    const exists = reading(machine, base, 'exists', 'boolean');
    const vanishes = keyOf(fieldOf(first, 'reverse') ?? NOTHING) === 'true';
    machine.advance();
    machine.wait(span, false, fieldOf(first, 'timeout'), 0.001);
    machine.assert(span, {
      style: 'wait',
      claim: vanishes ? not(exists) : exists,
      subject: base,
      depth: vanishes ? 'absence' : 'existence',
    });
  } else if (name === 'pause') machine.wait(span, true, first, 0.001);
  else if (name === 'saveScreenshot') machine.emit(span, { kind: 'screenshot', name: textOf(first) });
  else if (ACTS.test(name)) machine.act(call);
  else if (/^(waitUntil|execute|call)/.test(name)) return undefined;
  return unknown(name, { base, args, origin: 'builtin' });
};
