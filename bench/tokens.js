import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { countTokens } from 'gpt-tokenizer';
import { connect, copyExample } from '../examples/workbench.js';
import { report, scratch } from './measure.js';

const ALL = { journey: 'all' };
const PASS = {
  'collect-evidence': {},
  'build-app': {},
  'run-ui-tests': ALL,
  'audit-screenshots': ALL,
  'audit-tests': ALL,
  'audit-journey': ALL,
  'audit-source': {},
  'capture-screens': {},
  'compare-mocks': {},
  'coverage-table': {},
  'downgrade-journey': ALL,
  'qa-report': {},
};

export default async function tokens() {
  const { project, env } = await copyExample(scratch);
  const { reply, close } = await connect({ env });
  const spent = { structured: 0, text: 0 };
  for (const [name, args] of Object.entries(PASS)) {
    const { structuredContent, content } = await reply(name, { project, ...args });
    spent.structured += countTokens(JSON.stringify(structuredContent));
    spent.text += countTokens(content[0].text);
  }
  await close();
  report(
    `replies to ${Object.keys(PASS).length} calls`,
    `${spent.structured} tokens structured, ${spent.text} as text`,
    'under 8000',
    Math.max(spent.structured, spent.text) < 8000,
  );

  const filesIn = (folder) =>
    readdirSync(join(project, folder), { recursive: true }).map((name) => join(project, folder, name));
  const tokensIn = (files, pattern) =>
    files
      .filter((file) => pattern.test(file))
      .reduce((total, file) => total + countTokens(readFileSync(file, 'utf8')), 0);
  const own = [
    join(project, 'spec.md'),
    ...['journeys', 'src', 'test', 'mocks', '.proofloop/captures'].flatMap(filesIn),
  ];
  const pictures = own.filter((file) => file.endsWith('.png')).length;
  console.log(
    `  in place of: logs and runner reports, ${tokensIn(filesIn('.proofloop/runs'), /(\.log|playwright\.json|\.jsonl)$/)} tokens; spec, journeys and sources, ${tokensIn(own, /\.(md|js|html|css|jsonl)$/)} tokens; ${pictures} pictures`,
  );
}
