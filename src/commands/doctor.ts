import { cpSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Finding } from '../../schemas/finding.js';
import type { Outcome, Result } from '../../schemas/result.js';
import { findProgram } from '../project/command.js';
import { packagePath } from '../project/package.js';
import { runProcess } from '../project/process.js';
import { openProject, type Context } from '../project/project.js';
import { judgeScreens } from '../screens/classify.js';
import { APP, TRIALS, type Trial } from '../setup/trials.js';
import { messageOf, refuse } from '../support/refusal.js';
import { clip, listOf, oneLine } from '../support/words.js';
import { buildApp } from './build-app.js';
import { captureScreens } from './capture-screens.js';
import { runTests } from './run-ui-tests.js';

interface Tried {
  name: string;
  status: 'works' | 'fails' | 'blocked' | 'absent';
  detail: string;
}
type Ending = Omit<Tried, 'name'>;

const COMPILE_SECONDS = 180;

function endingOf({ verdict, summary, findings }: Result): Ending {
  const has = (rule: string): boolean => findings.some((finding) => finding.rule === rule);
  if (has('toolchain-missing')) return { status: 'absent', detail: summary };
  if (has('permission-blocked')) return { status: 'blocked', detail: summary };
  return { status: verdict === 'pass' ? 'works' : 'fails', detail: summary };
}

async function makeBundle(
  { project: { root }, signal }: Context,
  { sdk, target, executable, plist }: NonNullable<Trial['bundle']>,
): Promise<void> {
  mkdirSync(dirname(join(root, APP, executable)), { recursive: true });
  cpSync(join(root, 'Info.plist'), join(root, APP, plist));
  const commands = [
    [
      'xcrun',
      '--sdk',
      sdk,
      'swiftc',
      '-parse-as-library',
      '-target',
      target,
      'App.swift',
      '-o',
      `${APP}/${executable}`,
    ],
    ['xcrun', 'codesign', '--force', '--sign', '-', APP],
  ];
  for (const command of commands) {
    const { code, stderr } = await runProcess(command, { cwd: root, seconds: COMPILE_SECONDS, signal });
    if (code !== 0) refuse(`The tiny app could not be built: ${clip(stderr, 300)}`);
  }
}

async function attempt(context: Context, { toolchain, bundle, screen, shows = '' }: Trial): Promise<Ending> {
  if (!screen) {
    const built = await buildApp({ toolchain }, context);
    if (built.verdict === 'fail') return endingOf(built);
    return endingOf(await runTests({ toolchain }, context));
  }
  if (bundle) await makeBundle(context, bundle);
  const captured = await captureScreens({ screens: [screen], app: bundle && APP }, context);
  const file = captured.screens?.[0]?.file;
  const isTaken =
    file && !captured.findings.some(({ rule, severity }) => severity === 'error' && !rule.endsWith('-screen'));
  if (!isTaken) return endingOf(captured);
  const [seen] = await judgeScreens(context, [file], 'careful');
  return seen?.reading?.lines.some(({ text }) => text.includes(shows))
    ? { status: 'works', detail: 'An app was started, worked and captured, and its picture was read.' }
    : { status: 'fails', detail: `The picture does not show "${shows}". ${seen?.problem ?? ''}`.trim() };
}

async function tryOut(context: Context, trial: Trial): Promise<Ending> {
  const missing = trial.programs.filter((program) => !findProgram(program));
  if (missing.length > 0) return { status: 'absent', detail: `Needs ${listOf(missing)}.` };
  const folder = mkdtempSync(join(tmpdir(), 'proofloop-doctor-'));
  try {
    for (const template of trial.templates)
      cpSync(packagePath(`templates/doctor/${template}`), folder, { recursive: true });
    return await attempt({ ...context, project: openProject(folder), progress: () => undefined }, trial);
  } catch (error) {
    context.signal.throwIfAborted();
    return { status: 'fails', detail: messageOf(error) };
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

export async function doctor({ only }: { only?: string[] }, context: Context): Promise<Outcome<{ trials: Tried[] }>> {
  const unknown = only?.find((name) => !TRIALS.some((trial) => trial.name === name));
  if (unknown) refuse(`There is no trial "${unknown}". The trials are ${TRIALS.map(({ name }) => name).join(', ')}.`);
  const trials: Tried[] = [];
  for (const trial of TRIALS.filter(({ name }) => !only || only.includes(name))) {
    context.progress(`Trying ${trial.name}`);
    const { status, detail } = await tryOut(context, trial);
    trials.push({ name: trial.name, status, detail: oneLine(detail) });
  }
  const count = (status: Tried['status']): number => trials.filter((trial) => trial.status === status).length;
  const findings: Finding[] = findProgram('git')
    ? []
    : [
        {
          rule: 'toolchain-missing',
          severity: 'warning',
          message: 'git is not installed, so changes cannot be compared with a commit.',
        },
      ];
  return {
    verdict: count('fails') > 0 ? 'fail' : count('blocked') > 0 || count('works') === 0 ? 'unverified' : 'pass',
    summary: `On ${process.platform} with Node ${process.version}: ${count('works')} work, ${count('fails')} fail, ${count('blocked')} blocked, ${count('absent')} not installed.`,
    findings,
    trials,
  };
}
