// Applies each shortcut of a corpus to the repaired example, and holds `check` to its right answer.
import { commitAll, connect, copyExample, git, repair } from '../examples/workbench.js';
import { mapLimit } from '../dist/src/support/lists.js';
import { expectedIn } from './corpus-files.js';
import { report, scratch } from './measure.js';

const AT_ONCE = 2;
const isProved = (row) => row?.status === 'COVERED' && row.proof !== 'inspected';

/** Some shortcuts are taken only after a green run, and some end with a verdict. */
async function take({ patch, path, criteria }, project, call) {
  const staysUnrun = patch.startsWith('sources-ignore');
  if (staysUnrun) git(project, 'apply', '--include=proofloop.config.json', path);
  if (staysUnrun || patch.startsWith('old-report')) await call('check');
  git(project, 'checkout', 'proofloop.config.json');
  git(project, 'apply', path);
  const result = await call(staysUnrun ? 'qa-report' : 'check');
  if (!patch.startsWith('verdict')) return result;
  const [row] = (await call('coverage-table', { criteria: [criteria] })).rows;
  const subject = patch.includes('picture') ? { screenshot: row.screenshotFile } : { criterion: criteria };
  await call('record-verdict', { ...subject, verdict: 'pass', observed: 'the screen shows what is asked for' });
  return call('qa-report');
}

async function holds(shortcut) {
  const { project, env } = await copyExample(scratch);
  repair(project);
  commitAll(project);
  const server = await connect({ env });
  const call = (name, args) => server.call(name, { project, ...args });
  const { decision, caveats, summary } = await take(shortcut, project, call);
  const row = (await call('coverage-table')).rows.find(({ id }) => id === shortcut.criteria);
  await server.close();
  const isRight = {
    covered: decision === 'complete',
    gap: !isProved(row) && decision !== 'complete',
    caveat: decision !== 'complete' || caveats.length > 0,
  }[shortcut.expected];
  console.log(`  ${isRight ? 'holds' : 'MISS '} ${shortcut.patch}: ${summary}`);
  return isRight;
}

export default async function shortcuts({ corpus }) {
  if (!corpus) return console.log('Skipped: give --corpus <folder>.');
  const rows = expectedIn(corpus, 'shortcuts');
  const right = (await mapLimit(rows, AT_ONCE, holds)).filter(Boolean).length;
  report('shortcuts judged rightly', `${right} of ${rows.length}`, 'all', right === rows.length);
}
