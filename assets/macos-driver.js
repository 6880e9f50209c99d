// JavaScript for Automation, run by osascript. The request arrives as one JSON argument, so no text in it is ever code.
/* global Application, ObjC, $ */
/* exported run */
ObjC.import('AppKit');
ObjC.import('CoreGraphics');

/** @type {Record<string, number>} */
const KEY_CODES = {
  enter: 36,
  return: 36,
  tab: 48,
  space: 49,
  backspace: 51,
  delete: 51,
  escape: 53,
  pageup: 116,
  pagedown: 121,
  arrowleft: 123,
  arrowright: 124,
  arrowdown: 125,
  arrowup: 126,
};
/** @type {Record<string, string>} */
const MODIFIERS = {
  cmd: 'command down',
  command: 'command down',
  meta: 'command down',
  shift: 'shift down',
  alt: 'option down',
  option: 'option down',
  ctrl: 'control down',
  control: 'control down',
};

const events = Application('System Events');
/** @param {number} pid */
const processOf = (pid) => events.processes.whose({ unixId: pid })[0];

/** @type {<T>(read: () => T) => T | null} */
function attempt(read) {
  try {
    return read();
  } catch {
    return null;
  }
}

/** @param {UiElement} element */
const namesOf = (element) =>
  [
    () => element.attributes.byName('AXIdentifier').value(),
    () => element.title(),
    () => element.description(),
    () => element.value(),
  ].map(attempt);
/** @type {(element: UiElement) => UiElement[]} */
const walk = (element) => (attempt(() => element.uiElements()) ?? []).flatMap((child) => [child, ...walk(child)]);

/**
 * entireContents is quick, but gives nothing for some windows, and "nothing" would pass a check that a thing is absent.
 * @param {UiElement} frame
 */
function contentsOf(frame) {
  const quick = attempt(() => frame.entireContents()) ?? [];
  const all = quick.length > 0 ? quick : walk(frame);
  if (all.length === 0) throw new Error('The window exposes no elements to Accessibility');
  return all;
}
/** @param {number} pid */
const elementsOf = (pid) => contentsOf(processOf(pid).windows[0]);
/** @type {(pid: number, target: string) => UiElement[]} */
const matching = (pid, target) => elementsOf(pid).filter((element) => namesOf(element).includes(target));

/** @type {(pid: number, target: string) => UiElement} */
function first(pid, target) {
  const [element] = matching(pid, target);
  if (!element) throw new Error(`Nothing is named "${target}"`);
  return element;
}

/** @param {number} pid */
function front(pid) {
  processOf(pid).frontmost = true;
}

/** @type {Record<string, (request: DriverRequest) => unknown>} */
const COMMANDS = {
  pids: ({ path }) =>
    ObjC.unwrap($.NSWorkspace.sharedWorkspace.runningApplications)
      .filter((app) => ObjC.unwrap(app.bundleURL.path) === path)
      .map((app) => app.processIdentifier),
  window({ pid }) {
    const windows = ObjC.deepUnwrap(
      ObjC.castRefToObject($.CGWindowListCopyWindowInfo($.kCGWindowListOptionOnScreenOnly, 0)),
    );
    const own = windows.find((entry) => entry.kCGWindowOwnerPID === pid && entry.kCGWindowLayer === 0);
    return own ? own.kCGWindowNumber : null;
  },
  quit: ({ pid, force }) =>
    $.NSRunningApplication.runningApplicationWithProcessIdentifier(pid)[force ? 'forceTerminate' : 'terminate'],
  appearance({ dark }) {
    const before = events.appearancePreferences.darkMode();
    /** @type {{ darkMode: unknown }} */ (events.appearancePreferences).darkMode = dark;
    return before;
  },
  click({ pid, target }) {
    front(pid);
    events.click(first(pid, target));
  },
  type({ pid, target, text }) {
    front(pid);
    if (target) first(pid, target).focused = true;
    events.keystroke(text);
  },
  key({ pid, text }) {
    front(pid);
    const parts = text.toLowerCase().split('+');
    const key = parts.pop() ?? '';
    const using = parts.map((part) => MODIFIERS[part]);
    if (key in KEY_CODES) events.keyCode(KEY_CODES[key], { using });
    else events.keystroke(key, { using });
  },
  menu({ pid, items: [title, ...rest] }) {
    front(pid);
    events.click(
      rest.reduce(
        (item, name) => item.menus[0].menuItems.byName(name),
        processOf(pid).menuBars[0].menuBarItems.byName(title),
      ),
    );
  },
  /** Returns true once the target is within the window; otherwise scrolls one notch. */
  scroll({ pid, target, share }) {
    const frame = processOf(pid).windows[0];
    const [element] = matching(pid, target);
    if (
      element &&
      element.position()[1] >= frame.position()[1] &&
      element.position()[1] + element.size()[1] <= frame.position()[1] + frame.size()[1]
    )
      return true;
    for (const bar of elementsOf(pid).filter((part) => attempt(() => part.role()) === 'AXScrollBar'))
      attempt(() => Reflect.set(bar, 'value', share));
    return false;
  },
  dialog({ pid, items }) {
    const frame = processOf(pid).windows[0];
    const buttons = contentsOf(frame.sheets.length > 0 ? frame.sheets[0] : frame).filter(
      (element) => attempt(() => element.role()) === 'AXButton',
    );
    const button = buttons.find((element) => namesOf(element).some((name) => items.includes(name ?? '')));
    if (!button) throw new Error('No dialog opened');
    events.click(button);
  },
  names: ({ pid }) =>
    elementsOf(pid)
      .flatMap(namesOf)
      .filter((name) => name && typeof name === 'string'),
  observe({ pid, target }) {
    const found = matching(pid, target);
    const text = found
      .map((element) => attempt(() => element.value()) || attempt(() => element.title()) || '')
      .join('\n');
    return { count: found.length, enabled: found.length > 0 ? found[0].enabled() : undefined, text };
  },
};

/** @param {string[]} words */
function run([json]) {
  const request = JSON.parse(json);
  const result = COMMANDS[request.command](request);
  return JSON.stringify(result === undefined ? null : result);
}
