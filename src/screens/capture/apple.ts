import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import { tailOf } from '../../project/log-lines.js';
import { runProcess } from '../../project/process.js';
import { isFile, namesIn, readText, statOf } from '../../project/read.js';
import { clip } from '../../support/words.js';
import { crashedOnLaunch, Halt } from './driver.js';

// What the macOS and iOS Simulator drivers share.

export interface AppleSession {
  /** Absolute. */
  app: string;
  folder: string;
  signal: AbortSignal;
  readySeconds: number;
}

const PERMISSIONS: [RegExp, string][] = [
  [/assistive access|not allowed to send keystrokes|-25211|\(1002\)/i, 'Accessibility'],
  [/not authori[sz]ed to send Apple events|-1743/i, 'Automation'],
  [/could not create image|screen recording/i, 'Screen Recording'],
];

/** Runs a system command for its output. `cleanup` ones run even after a cancellation. */
export async function system(
  { folder, signal }: AppleSession,
  command: string[],
  { seconds = 60, cleanup = false, isLauncher = false } = {},
): Promise<string> {
  const { code, missing, stdout, stderr, timedOut } = await runProcess(command, {
    cwd: folder,
    seconds,
    isLauncher,
    signal: cleanup ? new AbortController().signal : signal,
  });
  if (missing)
    throw new Halt('unverified', {
      rule: 'toolchain-missing',
      message: `${command[0]} was not found. Capturing an Apple app needs a Mac with Xcode.`,
    });
  const blocked = PERMISSIONS.find(([sign]) => sign.test(stderr))?.[1];
  if (blocked) {
    const fix = `Open System Settings > Privacy & Security > ${blocked}, turn on the terminal or editor that runs proofloop, and restart it.`;
    throw new Halt('unverified', {
      rule: 'permission-blocked',
      message: `macOS denies the ${blocked} permission. ${fix}`,
      fix,
    });
  }
  if (code !== 0)
    throw new Error(
      timedOut
        ? `${command[0]} did not answer in ${seconds} s.`
        : clip(stderr.trim() || `${command[0]} exited with ${code}.`, 400),
    );
  return stdout.trim();
}

export const appLog = ({ folder }: AppleSession): string => join(folder, 'app.log');

/** The app's own output, and the crash report that the system wrote since `since`. */
export async function crashOf(session: AppleSession, since: number, cause = '', log = appLog(session)): Promise<Halt> {
  const reports = join(homedir(), 'Library/Logs/DiagnosticReports');
  const report = namesIn(reports)
    .filter((name) => name.startsWith(basename(session.app, '.app')))
    .map((name) => join(reports, name))
    .findLast((path) => (statOf(path)?.mtimeMs ?? 0) >= since);
  const exception =
    report &&
    readText(report)
      .split('\n')
      .filter((line) => /^\s*"?(exception|termination|asi\b)/i.test(line))
      .map((line) => clip(line.trim(), 300));
  const output = isFile(log) ? await tailOf(log) : '';
  return crashedOnLaunch(
    [cause, output, ...(exception ? [...exception, `Crash report: ${report}`] : [])].filter(Boolean).join('\n'),
  );
}
