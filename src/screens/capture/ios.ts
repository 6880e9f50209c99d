import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { CaptureStep } from '../../../schemas/capture.js';
import type { Finding } from '../../../schemas/finding.js';
import { messageOf } from '../../support/refusal.js';
import { chooseSimulator } from '../../toolchains/simulator.js';
import { crashOf, system, type AppleSession } from './apple.js';
import { Halt, Unsupported, type Appearance, type Driver } from './driver.js';

const SETTLE_MS = 1500;
const APPROVALS = 'com.apple.launchservices.schemeapproval';
const LINK_OPENER = 'com.apple.CoreSimulator.CoreSimulatorBridge';
const USE_XCUITEST = 'simctl cannot tap, type or read elements; use an XCUITest journey for this.';

export async function iosDriver(session: AppleSession, device?: string): Promise<Driver> {
  const simctl = (args: string[], options?: Parameters<typeof system>[2]): Promise<string> =>
    system(session, ['xcrun', 'simctl', ...args], options);
  const {
    udid,
    state,
    dataPath = '',
  } = chooseSimulator(await simctl(['list', 'devices', 'available', '--json']), device);
  const bundle = await system(session, [
    'plutil',
    '-extract',
    'CFBundleIdentifier',
    'raw',
    '-o',
    '-',
    join(session.app, 'Info.plist'),
  ]);
  await simctl(['bootstatus', udid, '-b'], { seconds: 300 });
  await simctl(['install', udid, session.app], { seconds: 300 });
  const original = await simctl(['ui', udid, 'appearance']);
  const settle = (): Promise<void> => sleep(SETTLE_MS, undefined, { signal: session.signal });

  // The simulator takes this path to lie within its own data folder.
  const logInDevice = `/tmp/proofloop-${process.pid}.log`;
  const log = join(dataPath, logInDevice);
  let findings: Finding[] = [];

  /** Without this, a link of the app's own scheme stops at an "Open in…?" prompt. */
  const approve = (scheme: string): Promise<string> =>
    simctl(['spawn', udid, 'defaults', 'write', APPROVALS, `${LINK_OPENER}-->${scheme}`, '-string', bundle]);

  async function restart(): Promise<void> {
    const started = Date.now();
    const launched = await simctl([
      'launch',
      '--terminate-running-process',
      `--stderr=${logInDevice}`,
      udid,
      bundle,
    ]).catch(async (error: unknown) => {
      throw error instanceof Halt ? error : await crashOf(session, started, messageOf(error), log);
    });
    await settle();
    const pid = /(\d+)$/.exec(launched)?.[1];
    if (!new RegExp(`^${pid}\\s`, 'm').test(await simctl(['spawn', udid, 'launchctl', 'list'])))
      throw await crashOf(session, started, '', log);
  }
  return {
    restart,
    async launch(appearance: Appearance) {
      findings = [];
      await simctl(['ui', udid, 'appearance', appearance]);
      await restart();
    },
    async perform({ goto }: CaptureStep) {
      if (!goto || !/^[a-z][\w+.-]*:/i.test(goto))
        throw new Unsupported(goto ? '"goto" takes a deep link, such as notes://settings.' : USE_XCUITEST);
      const [scheme = ''] = goto.split(':');
      if (/^https?$/i.test(scheme))
        findings.push({
          rule: 'web-link',
          severity: 'warning',
          message: `The simulator may open ${goto} in Safari, and not in the app.`,
        });
      else await approve(scheme);
      await simctl(['openurl', udid, goto]);
      await settle();
    },
    observe: () => Promise.reject(new Unsupported(USE_XCUITEST)),
    async capture() {
      const path = join(session.folder, 'capture.png');
      await simctl(['io', udid, 'screenshot', path]);
      return readFileSync(path);
    },
    names: async () => [],
    inspect: async () => findings,
    async close() {
      const steps = [
        ['terminate', udid, bundle],
        ...(/^(light|dark)$/.test(original) ? [['ui', udid, 'appearance', original]] : []),
        ...(state === 'Booted' ? [] : [['shutdown', udid]]),
      ];
      for (const step of steps) await simctl(step, { cleanup: true }).catch(() => undefined);
      rmSync(log, { force: true });
    },
  };
}
