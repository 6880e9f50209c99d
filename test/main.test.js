import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { SERVER } from './support.js';

test('a Node that is too old is refused at start', () => {
  const { status, stderr } = spawnSync(
    process.execPath,
    ['--import', 'data:text/javascript,delete process.getBuiltinModule', SERVER, 'check'],
    { encoding: 'utf8' },
  );
  expect([status, stderr]).toEqual([2, expect.stringContaining('needs Node 20.16')]);
});
