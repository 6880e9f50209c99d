import { expect, test, vi } from 'vitest';
import { cli, makeProject, read, useServer } from '../support.js';

const VALUE = 'made_up*value_0451';
const server = useServer({ env: { PAYMENT_API_TOKEN: VALUE } });

test.each([
  ['a variable', 'process.env.PAYMENT_API_TOKEN', VALUE.slice(-10)],
  ['a value in .env', "'from-the-file-77'", 'from-the-file-77'],
  ['a token of a known shape', "'ghp_' + 'a1'.repeat(18)", 'a1a1a1a1'],
  ['a password in an address', "'postgres://app:' + 'hunter-22@db/app'", 'hunter-22'],
])('%s in a failure reaches no reply, report or log', async (_, code, secret) => {
  const project = makeProject({
    'package.json': { scripts: { test: 'node --test a.test.js' } },
    '.env': 'DB_PASSWORD="from-the-file-77"\n',
    'journey-refinement-log.md': '',
    'a.test.js': `require('node:test')('pays', () => { throw new Error('401 for ' + ${code} + ' today'); });`,
  });
  const run = await server.call('run-ui-tests', { project });
  const report = await server.call('qa-report', { project });
  const files = [run.logFile, report.markdownFile, report.htmlFile, 'journey-refinement-log.md'];
  const all = [JSON.stringify([run, report]), ...files.map((file) => read(project, file))];
  vi.stubEnv('PAYMENT_API_TOKEN', VALUE);
  all.push(cli(project, 'check').stderr);
  vi.unstubAllEnvs();
  expect(all.filter((text) => text.includes(secret) || !text.includes('masked'))).toEqual([]);
});
