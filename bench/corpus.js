// Holds each reader to the right answers of a corpus of real build logs, test results and specs.
import { copyFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { connect } from '../examples/workbench.js';
import { expectedIn } from './corpus-files.js';
import { newFolder } from './measure.js';

const READERS = {
  'build-logs': async (server, project, name) => {
    const { verdict, errors } = await server.call('build-app', { project, log: name });
    return { verdict, errors };
  },
  'test-results': async (server, project, name) => {
    const { verdict, counts } = await server.call('run-ui-tests', { project, reports: [name] });
    return { verdict, passed: counts?.passed, failed: counts?.failed, skipped: counts?.skipped };
  },
  specs: async (server, project, name) => {
    writeFileSync(join(project, 'proofloop.config.json'), JSON.stringify({ spec: name }));
    const { totals } = await server.call('coverage-table', { project });
    return { criteria: Object.values(totals).reduce((sum, count) => sum + count, 0) };
  },
};

export default async function run({ corpus }) {
  if (!corpus) return console.log('Skipped: give --corpus <folder>.');
  const server = await connect();
  for (const [folder, read] of Object.entries(READERS)) {
    const rows = expectedIn(corpus, folder);
    let right = 0;
    for (const row of rows) {
      const project = newFolder();
      copyFileSync(row.path, join(project, basename(row.path)));
      const got = await read(server, project, basename(row.path));
      const misses = Object.entries(got).filter(([key, value]) => row[key] !== '' && row[key] !== String(value));
      for (const [key, value] of misses) console.log(`MISS ${row.file}: ${key} is ${value}, expected ${row[key]}`);
      if (misses.length === 0) right += 1;
    }
    console.log(`${folder}: ${right} of ${rows.length} rows hold`);
  }
  await server.close();
}
