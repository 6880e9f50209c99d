import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { FULL } from '../journey-fixture.js';
import { callsIn, standIns } from '../stand-ins.js';
import { checkoutPath, makeProject, picture, read, rulesOf, useServer } from '../support.js';

const server = useServer();
const SAVE = "fs.copyFileSync(root + '/screenshots/window.png', args.at(-1));";

describe('macOS', () => {
  const OSASCRIPT = `
    const { command, target } = JSON.parse(args.at(-1)), running = root + '/running.log';
    const pid = fs.existsSync(running) ? fs.readFileSync(running, 'utf8') : '';
    const isUp = pid && /^[^Z]/.test(require('child_process').spawnSync('ps', ['-o', 'stat=', '-p', pid], { encoding: 'utf8' }).stdout);
    if (command === 'quit') process.kill(Number(pid));
    say(JSON.stringify({ pids: isUp ? [501] : [], window: 77, appearance: false, scroll: true, observe: { count: 1, enabled: target !== 'Export', text: '' } }[command] ?? null));`;
  async function capture(programs, args) {
    const project = makeProject({
      'build/Notes.app/Contents/Info.plist': '',
      'screenshots/window.png': FULL,
      ...standIns({
        // As the real one does, it hands its environment to an app that outlives it.
        open: `const app = require('child_process').spawn('sleep', ['60'], { detached: true, stdio: 'ignore' });
          fs.writeFileSync(root + '/running.log', String(app.pid));
          app.unref();`,
        osascript: OSASCRIPT,
        screencapture: SAVE,
        ...programs,
      }),
    });
    return {
      result: await server.call('capture-screens', { project, app: 'build/Notes.app', ...args }),
      calls: callsIn(project),
    };
  }

  test('the window alone is captured, typed text travels as data, and the app and appearance are put back', async () => {
    const text = '" & (do shell script "x") & "';
    const steps = [
      { menu: ['Notes', 'Settings…'] },
      { type: text, into: 'name' },
      { scrollTo: 'about' },
      { dialog: 'accept' },
    ];
    const { result, calls } = await capture(
      {},
      { appearance: 'dark', screens: [{ name: 'settings', steps, checks: [{ target: 'Export', enabled: false }] }] },
    );
    expect(result).toMatchObject({
      verdict: 'pass',
      screens: [{ name: 'settings-dark', state: 'healthy' }],
      checks: { passed: 1 },
    });
    expect(calls.find(([name]) => name === 'screencapture').slice(1, 5)).toEqual(['-x', '-o', '-l', '77']);
    const requests = calls.filter(([name]) => name === 'osascript').map((call) => JSON.parse(call.at(-1)));
    expect(requests).toContainEqual({ command: 'type', pid: 501, target: 'name', text });
    expect(
      requests.filter(({ command }) => /quit|appearance/.test(command)).map(({ command, dark }) => dark ?? command),
    ).toEqual([true, 'quit', false]);
  });

  test('a failed capture is tried once more, then skipped', async () => {
    expect((await capture({ screencapture: `if (count === 1) fail('busy'); ${SAVE}` })).result.verdict).toBe('pass');
    const { result, calls } = await capture({ screencapture: "fail('busy');" });
    expect([result.verdict, rulesOf(result)[0], calls.filter(([name]) => name === 'screencapture').length]).toEqual([
      'unverified',
      'capture-skipped',
      2,
    ]);
  });

  test.each([
    ['Screen Recording', { screencapture: "fail('could not create image from window');" }],
    [
      'Accessibility',
      {
        osascript: `if (args.at(-1).includes('click')) fail('execution error: osascript is not allowed assistive access. (-1719)'); ${OSASCRIPT}`,
      },
    ],
  ])('a blocked %s permission is named, with where to grant it', async (permission, programs) => {
    const { result } = await capture(programs, { screens: [{ name: 'a', steps: [{ click: 'New' }] }] });
    expect([result.verdict, result.findings[0].fix]).toEqual([
      'unverified',
      expect.stringContaining(`Privacy & Security > ${permission}`),
    ]);
  });

  test('a crash on launch stops the run with its log', async () => {
    const { result } = await capture({
      open: "fs.writeFileSync(after('--stderr'), 'Fatal error: Index out of range');",
    });
    expect([result.verdict, result.findings[0].message]).toEqual([
      'fail',
      expect.stringContaining('Index out of range'),
    ]);
  });
});

describe('iOS Simulator', () => {
  async function capture(isAlive, screens) {
    const xcrun = `
      if (args[1] === 'list') say({ devices: { 'com.apple.CoreSimulator.SimRuntime.iOS-9-3': [{ name: 'iPhone 6', udid: 'OLD', state: 'Shutdown' }], 'com.apple.CoreSimulator.SimRuntime.iOS-18-2': [{ name: 'iPhone 16', udid: 'U1', state: 'Shutdown', dataPath: root + '/device' }] } });
      if (args[1] === 'launch') fs.writeFileSync(root + '/device' + args[3].replace('--stderr=', ''), 'Fatal error: no such table');
      if (args.includes('com.apple.CoreSimulator.CoreSimulatorBridge-->notes') && args.at(-1) === 'com.example.notes') fs.writeFileSync(root + '/approved.log', '');
      if (args[1] === 'openurl' && !fs.existsSync(root + '/approved.log')) fs.copyFileSync(root + '/screenshots/prompt.png', root + '/screenshots/window.png');
      if (args[1] === 'io') { ${SAVE} }
      say({ launch: 'com.example.notes: 4242', ui: 'light', spawn: '${isAlive ? 4242 : '-'}\\t0\\tUIKitApplication:com.example.notes' }[args[1]] ?? '');`;
    const project = makeProject({
      'build/Notes.app/Info.plist': '',
      'device/tmp/.keep': '',
      'screenshots/prompt.png': await picture('Open in "Notes"?', 'Cancel'),
      'screenshots/window.png': FULL,
      ...standIns({ xcrun, plutil: "say('com.example.notes');" }),
    });
    return {
      result: await server.call('capture-screens', { project, app: 'build/Notes.app', appearance: 'dark', screens }),
      calls: callsIn(project),
    };
  }

  test('boots, installs, launches, captures and tidies up; what simctl cannot do is not passed', async () => {
    const { result, calls } = await capture(true, [
      { name: 'a', steps: [{ goto: 'notes://a' }], checks: [{ target: 'Save' }] },
    ]);
    expect(result).toMatchObject({
      verdict: 'unverified',
      screens: [{ name: 'a-dark', state: 'healthy' }],
      checks: { skipped: 1 },
    });
    expect(calls.filter(([name]) => name === 'xcrun').map((call) => call[2])).toEqual([
      'list',
      'bootstatus',
      'install',
      'ui',
      'ui',
      'launch',
      'spawn',
      'spawn',
      'openurl',
      'io',
      'terminate',
      'ui',
      'shutdown',
    ]);
    expect(calls).toContainEqual(['xcrun', 'simctl', 'ui', 'U1', 'appearance', 'dark']);
  });

  test('an app that is gone after launch crashed, and its log is read from within the device', async () => {
    const { findings } = (await capture(false)).result;
    expect(findings).toMatchObject([{ rule: 'launch-failed', message: expect.stringContaining('no such table') }]);
  });
});

describe('the Accessibility script', () => {
  function observe(window, target) {
    const events = { processes: { whose: () => [{ windows: [window] }] } };
    const scope = { ObjC: { import() {} }, Application: () => events };
    runInNewContext(read(checkoutPath(''), 'assets/macos-driver.js'), scope);
    return JSON.parse(scope.run([JSON.stringify({ command: 'observe', target })]));
  }
  const group = (...children) => ({ entireContents: () => [], uiElements: () => children });

  test('walks a window whose entireContents gives nothing', () => {
    const button = { ...group(), title: () => 'Save', enabled: () => true };
    expect(observe(group(group(button)), 'Save')).toEqual({ count: 1, enabled: true, text: 'Save' });
  });

  test('does not call a thing absent from a window that it cannot read', () => {
    expect(() => observe(group(), 'Error')).toThrow('exposes no elements');
  });
});
