import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import type { CaptureStep } from '../../../schemas/capture.js';
import { packagePath } from '../../project/package.js';
import { messageOf } from '../../support/refusal.js';
import { appLog, crashOf, system, type AppleSession } from './apple.js';
import {
  DEFAULT_SCROLLS,
  DIALOG_BUTTONS,
  Halt,
  Unsupported,
  type Appearance,
  type Driver,
  type Observation,
} from './driver.js';

const POLL_MS = 250;
const REGISTER_MS = 3000;

export class MacDriver implements Driver {
  private pid?: number;
  private wasDark?: boolean;

  constructor(private readonly session: AppleSession) {}

  private async ask<T>(command: string, details: object, answer: z.ZodType<T>, cleanup = false): Promise<T> {
    const request = JSON.stringify({ command, pid: this.pid, ...details });
    return answer.parse(
      JSON.parse(
        await system(this.session, ['osascript', '-l', 'JavaScript', packagePath('assets/macos-driver.js'), request], {
          cleanup,
        }),
      ),
    );
  }

  private pids(cleanup = false): Promise<number[]> {
    return this.ask('pids', { path: this.session.app }, z.array(z.number()), cleanup);
  }

  private async quit(): Promise<void> {
    // It is asked first, so that it can save; then it is made to.
    for (let tries = 0; this.pid && tries < 12 && (await this.pids(true)).includes(this.pid); tries++) {
      await this.ask('quit', { force: tries >= 8 }, z.unknown(), true);
      await sleep(POLL_MS);
    }
    this.pid = undefined;
  }

  async launch(appearance: Appearance): Promise<void> {
    const before = await this.ask('appearance', { dark: appearance === 'dark' }, z.boolean());
    this.wasDark ??= before;
    await this.restart();
  }

  async restart(): Promise<void> {
    await this.quit();
    const { app, signal, readySeconds } = this.session;
    const [others, started, log] = [await this.pids(), Date.now(), appLog(this.session)];
    await system(this.session, ['open', '-n', '-F', '--stdout', log, '--stderr', log, app], { isLauncher: true }).catch(
      async (error: unknown) => {
        throw error instanceof Halt ? error : await crashOf(this.session, started, messageOf(error));
      },
    );
    for (; ; await sleep(POLL_MS, undefined, { signal })) {
      const wasUp = this.pid !== undefined;
      this.pid = (await this.pids()).find((pid) => !others.includes(pid));
      if (this.pid && (await this.window())) return;
      if (!this.pid && (wasUp || Date.now() - started > REGISTER_MS)) throw await crashOf(this.session, started);
      if (Date.now() - started > readySeconds * 1000)
        throw await crashOf(this.session, started, `It opened no window in ${readySeconds} s.`);
    }
  }

  private window(): Promise<number | null> {
    return this.ask('window', {}, z.number().nullable());
  }

  private async scrollTo(target: string, most: number): Promise<void> {
    for (let scrolls = 0; scrolls <= most; scrolls++)
      if (await this.ask('scroll', { target, share: Math.min(1, (scrolls + 1) / most) }, z.boolean())) return;
    throw new Error(`"${target}" did not appear in ${most} scrolls.`);
  }

  async perform(step: CaptureStep): Promise<void> {
    const act = (command: string, details: object): Promise<unknown> => this.ask(command, details, z.unknown());
    if (step.click !== undefined) await act('click', { target: step.click });
    else if (step.type !== undefined) await act('type', { target: step.into, text: step.type });
    else if (step.key) await act('key', { text: step.key });
    else if (step.menu) await act('menu', { items: step.menu });
    else if (step.dialog) await act('dialog', { items: DIALOG_BUTTONS[step.dialog] });
    else if (step.scrollTo) await this.scrollTo(step.scrollTo, step.maxScrolls ?? DEFAULT_SCROLLS);
    else throw new Unsupported('A macOS app has no "goto" step.');
    await sleep(POLL_MS, undefined, { signal: this.session.signal });
  }

  observe(target: string): Promise<Observation> {
    return this.ask(
      'observe',
      { target },
      z.object({ count: z.number(), enabled: z.boolean().optional(), text: z.string() }),
    );
  }

  async capture(): Promise<Buffer> {
    const [path, window] = [join(this.session.folder, 'capture.png'), await this.window()];
    if (!window) throw new Error('The app has no window.');
    await system(this.session, ['screencapture', '-x', '-o', '-l', String(window), path]);
    return readFileSync(path);
  }

  names(): Promise<string[]> {
    return this.ask('names', {}, z.array(z.string()));
  }

  inspect = async (): Promise<[]> => [];

  async close(): Promise<void> {
    await this.quit();
    if (this.wasDark !== undefined) await this.ask('appearance', { dark: this.wasDark }, z.unknown(), true);
  }
}
