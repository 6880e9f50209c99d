// npm run bench -- [name…] [--corpus <folder>] [--repositories <folder>] [--suite <folder>]
import { availableParallelism, cpus } from 'node:os';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';

const BENCHMARKS = [
  'startup',
  'audit-tests',
  'screenshots',
  'corpus',
  'scale',
  'links',
  'recording',
  'check',
  'shortcuts',
  'tokens',
  'probe',
];

const FOLDER = { type: 'string' };
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { corpus: FOLDER, repositories: FOLDER, suite: FOLDER },
});
const folders = Object.fromEntries(Object.entries(values).map(([name, path]) => [name, resolve(path)]));
const unknown = positionals.find((name) => !BENCHMARKS.includes(name));
if (unknown) throw new Error(`There is no benchmark "${unknown}". Choose from: ${BENCHMARKS.join(', ')}.`);

console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.version}`);
for (const name of positionals.length > 0 ? positionals : BENCHMARKS) {
  console.log(`\n# ${name}`);
  await (await import(`./${name}.js`)).default(folders);
}
