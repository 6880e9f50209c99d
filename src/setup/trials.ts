import type { DeclaredScreen } from '../../schemas/capture.js';

/** One platform path, tried on a tiny app from templates/doctor. */
export interface Trial {
  name: string;
  programs: string[];
  /** Folders of templates/doctor, copied over each other. */
  templates: string[];
  toolchain?: string;
  /** For an app that no toolchain builds: the SDK, and where in the bundle its parts go. */
  bundle?: { sdk: string; target: string; executable: string; plist: string };
  /** Without it, the app's tests are run. */
  screen?: DeclaredScreen;
  /** What must be read in the screen's picture. */
  shows?: string;
}

const ARCHITECTURE = process.arch === 'arm64' ? 'arm64' : 'x86_64';
const pressing = (target: string): DeclaredScreen => ({ name: 'doctor', steps: [{ click: target }] });

export const APP = 'Doctor.app';

export const TRIALS: Trial[] = [
  { name: 'node-tests', programs: ['npm'], templates: ['node'] },
  { name: 'web-capture', programs: [], templates: ['web'], screen: pressing('Press'), shows: 'Pressed' },
  { name: 'go', programs: ['go'], templates: ['go'] },
  { name: 'pytest', programs: ['pytest'], templates: ['pytest'] },
  { name: 'swift-package', programs: ['swift'], templates: ['swift'] },
  { name: 'xcodebuild', programs: ['xcodebuild', 'xcodegen'], templates: ['swift', 'xcode'], toolchain: 'xcodebuild' },
  {
    name: 'macos-capture',
    programs: ['xcrun', 'osascript', 'screencapture'],
    templates: ['apple'],
    bundle: {
      sdk: 'macosx',
      target: `${ARCHITECTURE}-apple-macos12`,
      executable: 'Contents/MacOS/Doctor',
      plist: 'Contents/Info.plist',
    },
    screen: pressing('press'),
    shows: 'Pressed',
  },
  {
    name: 'ios-capture',
    programs: ['xcrun', 'xcodebuild'],
    templates: ['apple'],
    bundle: {
      sdk: 'iphonesimulator',
      target: `${ARCHITECTURE}-apple-ios15-simulator`,
      executable: 'Doctor',
      plist: 'Info.plist',
    },
    screen: { name: 'doctor', steps: [{ goto: 'proofloop-doctor://link' }] },
    shows: 'Linked',
  },
];
