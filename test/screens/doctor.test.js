import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { callsIn, standIns } from '../stand-ins.js';
import { makeProject, picture, SERVER } from '../support.js';

function doctor(machine, ...only) {
  const env = { ...process.env, PATH: `${join(machine, 'node_modules/.bin')}:${process.env.PATH}` };
  const { stdout, status } = spawnSync(process.execPath, [SERVER, 'doctor', '--json', '--only', ...only], {
    env,
    encoding: 'utf8',
  });
  return [status, ...JSON.parse(stdout).trials.map((trial) => `${trial.status}: ${trial.detail}`)];
}

test('the web and Node paths are tried for real', () => {
  expect(doctor(makeProject(), 'node-tests', 'web-capture')).toEqual([
    0,
    expect.stringMatching(/^works: 1 passed/),
    expect.stringMatching(/^works/),
  ]);
});

test.each([
  ['works', 'Pressed', '', 0, /^works/],
  ['is not permitted', 'Pressed', "fail('could not create image from window');", 1, /^blocked: .*Screen Recording/],
  ['ignores the click', 'Press', '', 1, /^fails: The picture does not show "Pressed"/],
])('a Mac on which capturing %s', async (_, caption, denial, status, said) => {
  const machine = makeProject({
    'window.png': await picture('Doctor', caption),
    ...standIns({
      xcrun: "if (args.includes('swiftc')) fs.writeFileSync(after('-o'), '');",
      open: "fs.writeFileSync(root + '/up', '');",
      osascript: `const { command } = JSON.parse(args.at(-1));
        if (command === 'quit') fs.rmSync(root + '/up');
        say(JSON.stringify({ pids: fs.existsSync(root + '/up') ? [501] : [], window: 7, appearance: false }[command] ?? null));`,
      screencapture: `${denial} fs.copyFileSync(root + '/window.png', args.at(-1));`,
    }),
  });
  expect(doctor(machine, 'macos-capture')).toEqual([status, expect.stringMatching(said)]);
  expect(callsIn(machine)[0]).toContain('Doctor.app/Contents/MacOS/Doctor');
});
