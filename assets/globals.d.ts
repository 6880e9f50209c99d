// What the scripts in this folder find around them, for the type checker alone.

// probe-runtime.js. The two constants are replaced by strings when it is added to a script.
declare const CONTROL_FOLDER: string;
declare const CONTROL_URL: string;

interface ProbeState {
  queue: Set<number>;
  sentAt: Map<number, number>;
  startup: boolean;
  isNode?: boolean;
  mutant: number;
  send: (event: object) => unknown;
}

type ProbeScope = typeof globalThis & {
  __proofloopTrial?: { mutant: number; token: string };
  __proofloopState?: ProbeState;
  __vitest_worker__?: { filepath: string };
  expect?: { getState?: () => { testPath: string } };
};

// macos-driver.js: JavaScript for Automation.
interface DriverRequest {
  pid: number;
  path: string;
  target: string;
  text: string;
  items: string[];
  force: boolean;
  dark: boolean;
  share: number;
}

type Named<T> = T[] & { byName: (name: string) => T };

interface UiElement {
  attributes: Named<{ value: () => string }>;
  title: () => string;
  description: () => string;
  value: () => string;
  role: () => string;
  enabled: () => boolean;
  position: () => [number, number];
  size: () => [number, number];
  entireContents: () => UiElement[];
  uiElements: () => UiElement[];
  focused: boolean;
  sheets: UiElement[];
  menus: { menuItems: Named<UiElement> }[];
}

interface UiProcess {
  frontmost: boolean;
  windows: UiElement[];
  menuBars: { menuBarItems: Named<UiElement> }[];
}

declare function Application(name: 'System Events'): {
  processes: { whose: (filter: { unixId: number }) => UiProcess[] };
  appearancePreferences: { darkMode: () => boolean };
  click: (element: UiElement) => void;
  keystroke: (text: string, options?: { using: string[] }) => void;
  keyCode: (code: number, options: { using: string[] }) => void;
};

interface Bridged<T> {
  bridged?: T;
}

type WindowList = { kCGWindowOwnerPID: number; kCGWindowLayer: number; kCGWindowNumber: number }[];

declare const ObjC: {
  import: (framework: string) => void;
  unwrap: <T>(value: Bridged<T>) => T;
  deepUnwrap: <T>(value: Bridged<T>) => T;
  castRefToObject: <T>(value: Bridged<T>) => Bridged<T>;
};

declare const $: {
  NSWorkspace: {
    sharedWorkspace: {
      runningApplications: Bridged<{ bundleURL: { path: Bridged<string> }; processIdentifier: number }[]>;
    };
  };
  NSRunningApplication: { runningApplicationWithProcessIdentifier: (pid: number) => Record<string, unknown> };
  CGWindowListCopyWindowInfo: (option: number, relativeTo: number) => Bridged<WindowList>;
  kCGWindowListOptionOnScreenOnly: number;
};
