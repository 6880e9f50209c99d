import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { read } from './support.js';

/**
 * Files for a project that stand in for programs that are absent here. Each body is JavaScript that sees `args`,
 * `fs`, `root`, `count` (how often it has been called like this) and `say`, `fail` and `after(flag)`.
 */
export function standIns(programs) {
  const script = (name, body) => `#!/usr/bin/env node
const fs = require('fs'), args = process.argv.slice(2), root = require('path').resolve(__dirname, '../..'), log = root + '/calls.log';
const line = JSON.stringify(['${name}', ...args]);
fs.appendFileSync(log, line + '\\n');
const count = fs.readFileSync(log, 'utf8').split('\\n').filter((other) => other === line).length;
const say = (value) => { fs.writeSync(1, (typeof value === 'string' ? value : JSON.stringify(value)) + '\\n'); process.exit(0); };
const fail = (text, code = 1) => { fs.writeSync(2, text + '\\n'); process.exit(code); };
const after = (flag) => args[args.indexOf(flag) + 1];
${body}`;
  return {
    'node_modules/package.json': '{}',
    ...Object.fromEntries(
      Object.entries(programs).map(([name, body]) => [`node_modules/.bin/${name}`, script(name, body)]),
    ),
  };
}

export const callsIn = (project) =>
  existsSync(join(project, 'calls.log'))
    ? read(project, 'calls.log')
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line))
    : [];
