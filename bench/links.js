import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { connect } from '../examples/workbench.js';
import { medians, newFolder, report, reportRatio, seconds } from './measure.js';
import { peakMegabytes } from './memory.js';
import { wholeResult } from './whole-result.js';

const upTo = (count) => Array.from({ length: count }, (_, index) => index);

/** `repositories` holds a checkout of each project that the corpus names, at its commit, in a folder of its name. */
async function accuracy(corpus, repositories) {
  const lines = readFileSync(join(corpus, 'links/expected.tsv'), 'utf8').trimEnd().split('\n').slice(1);
  const labels = lines.map((line) => line.split('\t'));
  const { call, close } = await connect();
  const tables = new Map();
  const tally = { tested: 0, offered: 0, offeredFirst: 0, falselyCovered: 0 };
  for (const [repository, , , spec, id, tested, tests, tagged] of labels) {
    const project = join(repositories, basename(repository));
    if (!existsSync(project)) throw new Error(`${project} is missing: check ${repository} out there.`);
    if (!tables.has(project))
      tables.set(project, wholeResult(project, await call('coverage-table', { project, spec })));
    const row = tables.get(project).rows.find((other) => other.id === id);
    const offers = [...row.tests, ...row.candidates].map(({ file, title }) => `${file}::${title}`);
    const firstFive = [...new Set(offers)].slice(0, 5);
    if (tested === 'no' && tagged === 'no' && row.status === 'COVERED') tally.falselyCovered++;
    if (tested === 'no') continue;
    const right = tests.split(' || ');
    const isOffered = right.some((test) => offers.includes(test));
    tally.offeredFirst += Number(right.some((test) => firstFive.includes(test)));
    tally.tested++;
    tally.offered += Number(isOffered);
    if (!isOffered) console.log(`  not offered: ${repository} ${id}`);
  }
  await close();
  const { tested, offered, offeredFirst, falselyCovered } = tally;
  const what = 'a right test is linked, or among the five candidates';
  report(what, `${offered} of ${tested}`, 'at least 90%', offered >= tested * 0.9);
  const strictly = 'the same, with linked tests counted among the five';
  report(strictly, `${offeredFirst} of ${tested}`, 'at least 90%', offeredFirst >= tested * 0.9);
  report('untested, untagged criteria that are COVERED', falselyCovered, 'none', falselyCovered === 0);
}

const NOUNS = 'note card invoice member basket report folder ticket label review'.split(' ');
const VERBS = 'saves sorts shares hides prints merges copies exports renames counts'.split(' ');
const sentence = (number) =>
  `${VERBS[number % 10]} the ${NOUNS[Math.floor(number / 10) % 10]} of topic${number % 997}x`;

/** Ten tests to a criterion, and one criterion in five tagged. */
function generatedProject(criteria) {
  const project = newFolder();
  const requirement = (group) =>
    `### P0-${group + 1}: Group\n\n${upTo(10)
      .map((row) => `${row + 1}. The app ${sentence(group * 10 + row)}\n`)
      .join('')}\n`;
  writeFileSync(
    join(project, 'spec.md'),
    upTo(criteria / 10)
      .map(requirement)
      .join(''),
  );
  mkdirSync(join(project, 'test'));
  for (const file of upTo(criteria / 2)) {
    const tests = upTo(20).map((row) => {
      const number = file * 2 + Math.floor(row / 10);
      const tag = number % 5 === 0 && row % 10 === 0 ? `P0-${Math.floor(number / 10) + 1}#${(number % 10) + 1} ` : '';
      return `test('${tag}${sentence(number)}, case ${row}', () => {\n  const result = run('${sentence(number + row)}');\n  expect(result.count).toBe(${row});\n});\n`;
    });
    writeFileSync(join(project, `test/part-${file}.test.js`), `import { run } from '../app.js';\n${tests.join('')}`);
  }
  return project;
}

async function scale() {
  const projects = [1000, 100].map(generatedProject);
  const { client, call, close } = await connect();
  const table = (project) => call('coverage-table', { project });
  const peak = await peakMegabytes(client.transport.pid, () => table(projects[0]));
  const [large, small] = await medians(5, ...projects.map((project) => () => seconds(() => table(project))));
  await close();
  report('linking 1,000 criteria among 10,000 tests', `${peak} MB`, 'under 1000 MB', peak < 1000);
  reportRatio('the same, against a tenth of it', large, small, 12);
}

export default async function links({ corpus, repositories }) {
  if (corpus && repositories) await accuracy(corpus, repositories);
  else console.log('  Accuracy needs --corpus and --repositories.');
  await scale();
}
