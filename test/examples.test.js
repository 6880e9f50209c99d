import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { checkoutPath, copyExample, scratch } from './support.js';

const run = promisify(execFile);

test('the demo names the contradiction, and after the patch every criterion is covered', async () => {
  const { stdout } = await run(process.execPath, [checkoutPath('examples/demo.js')], {
    env: { ...process.env, TMPDIR: scratch },
  });
  const [before, after] = stdout.split('Applying');
  expect(before).toMatch(
    /Contradiction: P0-2#3 claims .*, but T\d+m\d+s_003-search\.png shows "No Results", and search\.spec\.js:\d+ passes either way\.\n/,
  );
  expect(before).toContain('Downgraded 002-search, 003-organize from');
  expect(before.match(/P0-1#\d +COVERED/g)).toHaveLength(4);
  expect(after.match(/#\d +COVERED/g)).toHaveLength(13);
});

test('the MCP Inspector drives the five main tools', async () => {
  const { project, env } = await copyExample(scratch);
  const { stdout } = await run('bash', [checkoutPath('examples/inspector.sh'), project], {
    env: { ...process.env, ...env },
  });
  expect(stdout.match(/^[\w-]+: \w+/gm)).toEqual([
    'build-app: pass',
    'run-ui-tests: pass',
    'audit-screenshots: fail',
    'coverage-table: fail',
    'downgrade-journey: pass',
  ]);
});
