import type { Library } from '../interpret/machine.js';
import { reading } from '../interpret/members.js';
import { chainOf, keyOf, not, NOTHING, textOf, typeOf, unknown } from '../values.js';
import { assertThat } from './claims.js';
import { claimOf } from './matchers.js';

const ACTS =
  /^(tap|multiTap|longPress|longPressAndDrag|swipe|pinch|scroll|scrollTo|scrollToIndex|typeText|replaceText|clearText|tapReturnKey|tapBackspaceKey|setColumnToValue|setDatePickerDate|adjustSliderToPosition|performAccessibilityAction)$/;
const DEVICE_ACTS =
  /^(launchApp|reloadReactNative|terminateApp|openURL|sendToHome|pressBack|shake|setOrientation|sendUserNotification)$/;

export const isDetox = (text: string): boolean =>
  /['"]detox['"]|\belement\(\s*by\.(id|text|label|type)\(/.test(text) && !/protractor/.test(text);

export const detoxLibrary: Library = (machine, call) => {
  const { callee, args, span } = call;
  const { name, base } = callee;
  const [first = NOTHING] = args;
  const chain = chainOf(callee);
  const owner = chain[0]?.name;
  if (owner === 'by' && base && typeOf(base) !== 'locator')
    return unknown(name === 'text' ? 'getByText' : name, {
      base,
      args,
      origin: 'builtin',
      key: `${keyOf(base)}.${name}(${args.map(keyOf).join()})`,
    });
  if (name === 'element' && !base) return reading(machine, first, 'element', 'locator');
  if (name === 'atIndex' && base) return reading(machine, base, 'nth', 'locator', args);
  if (owner === 'waitFor') {
    const subject = chain[0]?.args?.[0];
    if (subject && /^to[A-Z]/.test(name)) {
      const claim = claimOf(machine, name, subject, args);
      assertThat(machine, span, chain.some((link) => link.name === 'not') ? not(claim) : claim);
    } else if (name === 'withTimeout') machine.wait(span, false, first, 0.001);
    return unknown(name, { base, args, origin: 'builtin' });
  }
  if (name === 'takeScreenshot') machine.emit(span, { kind: 'screenshot', name: textOf(first) });
  else if (typeOf(base) === 'locator' ? ACTS.test(name) : owner === 'device' && DEVICE_ACTS.test(name))
    machine.act(call);
  else if (owner !== 'device') return undefined;
  return unknown(name, { origin: 'ambient' });
};
