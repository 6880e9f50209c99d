import type { Library } from '../interpret/machine.js';
import { reading } from '../interpret/members.js';
import { not, NOTHING, typeOf, unknown } from '../values.js';
import { labelled } from './xctest.js';

const ACTS =
  /^(tap|doubleTap|twoFingerTap|press|click|doubleClick|rightClick|hover|typeText|typeKey|swipe(Up|Down|Left|Right)|scroll|pinch|rotate|adjust|launch|activate|terminate|open|perform|resetAuthorizationStatus)$/;
const NARROWS = /^(element|matching|containing|descendants|children|coordinate|withOffset)$/;

export const xcuitestLibrary: Library = (machine, call) => {
  const { callee, args, span } = call;
  const { name, base } = callee;
  if (name === 'XCUIApplication')
    return { kind: 'term', key: args.length > 0 ? 'otherApp' : 'app', name, args, type: 'locator', origin: 'builtin' };
  if (name === 'addUIInterruptionMonitor') {
    machine.emit(span, { kind: 'monitor' });
    return unknown(name);
  }
  if (!base) return undefined;
  if (name === 'screenshot' && args.length === 0) {
    machine.emit(span, { kind: 'screenshot', target: base });
    return unknown(name, { base, type: 'object', origin: 'builtin' });
  }
  const isElement = typeOf(base) === 'locator';
  if (/^waitFor(Non)?Existence$/.test(name) || (isElement && name === 'wait')) {
    machine.wait(span, false, labelled(call, 'timeout'), 1);
    if (name === 'wait') return unknown(name, { base, args, type: 'boolean' });
    const exists = reading(machine, base, 'exists', 'boolean');
    return name === 'waitForExistence' ? exists : not(exists);
  }
  if (isElement && NARROWS.test(name)) {
    const value = reading(machine, base, name, 'locator', args);
    if (call.labels[0] === 'boundBy') machine.emit(span, { kind: 'lookup', value });
    return value;
  }
  if (ACTS.test(name) && (isElement || /^(tap|click|typeText|swipe)/.test(name))) machine.act(call);
  else if (isElement && name !== 'snapshot') {
    // An extension of XCUIElement that is not in the project.
    const timeout = labelled(call, 'timeout');
    if (timeout) machine.wait(span, false, timeout, 1);
    machine.giveBenefitOfDoubt(span, name, [base, ...args]);
    return unknown(name, { base, args });
  } else return undefined;
  return NOTHING;
};
