import { basename } from 'node:path';
import type { TestCase } from '../../schemas/run.js';
import { eachLogLine, headOf } from '../project/log-lines.js';
import { readText } from '../project/read.js';
import { decode } from '../support/encoding.js';
import { LIMITS } from '../support/limits.js';
import { groupBy, sum } from '../support/lists.js';
import { messageOf, refuse } from '../support/refusal.js';
import { appleLog } from './apple-log.js';
import { cargoLog } from './cargo-log.js';
import { goJson } from './go-json.js';
import { jestJson } from './jest-json.js';
import { junit } from './junit.js';
import { nodeTest } from './node-test.js';
import { playwrightJson } from './playwright-json.js';
import { playwrightRecorded } from './playwright-recorded.js';
import { lastAttempt, nameOf, type Report, type ReportFormat } from './report.js';
import { tap } from './tap.js';
import { xcresultJson } from './xcresult-json.js';

const FORMATS: ReportFormat[] = [
  playwrightRecorded,
  playwrightJson,
  jestJson,
  xcresultJson,
  junit,
  nodeTest,
  goJson,
  cargoLog,
  appleLog,
  tap,
];

/** A JSON report, even after the banner that a package manager prints before it. */
function documentIn(path: string, head: string): unknown {
  if (goJson.recognises(head, undefined) || nodeTest.recognises(head, undefined)) return undefined;
  if (!/^\s*((>|\$|npm |yarn ).*\n\s*)*(\{|\[\s*[{\]])/.test(head)) return undefined;
  const text = readText(path, LIMITS.reportBytes);
  try {
    return JSON.parse(text.slice(text.search(/^\s*[{[]/m)));
  } catch (error) {
    return refuse(`The JSON is cut short or malformed: ${messageOf(error)}`);
  }
}

async function formatOf(path: string, head: string, json: unknown): Promise<ReportFormat | undefined> {
  let format = FORMATS.find((candidate) => candidate.recognises(json === undefined ? head : '', json));
  // A CI log may run on for a long time before the tests begin.
  if (!format && json === undefined)
    await eachLogLine(path, (line) => (format ??= [cargoLog, appleLog].find((log) => log.recognises(line, undefined))));
  return format;
}

/** Reads a report of any known format, recognised by its content. */
export async function readReport(path: string): Promise<Report> {
  try {
    const head = decode(await headOf(path)).text.replace(/\r\n?/g, '\n');
    if (!head.trim()) refuse('The file is empty.');
    const json = documentIn(path, head);
    const format =
      (await formatOf(path, head, json)) ??
      refuse(`Its content is none of: ${FORMATS.map(({ name }) => name).join(', ')}.`);
    return await format.read(path, json);
  } catch (error) {
    return refuse(`Cannot read ${basename(path)} as a test report. ${messageOf(error)}`);
  }
}

/** A test that appears again in a later report is a retry. Within one report, repeated names are distinct tests. */
export function mergeReports(reports: Report[]): Report {
  const keyed = reports.flatMap(({ tests }) => {
    const seen = new Map<string, number>();
    return tests.map((test): [string, TestCase] => {
      const name = `${test.file ?? ''} ${nameOf(test)}`;
      seen.set(name, (seen.get(name) ?? 0) + 1);
      return [`${name} ${seen.get(name)}`, test];
    });
  });
  const tests = [...groupBy(keyed, ([key]) => key).values()].map(([first, ...rest]) =>
    lastAttempt([first[1], ...rest.map(([, test]) => test)]),
  );
  const seconds = sum(reports.map((report) => report.seconds ?? sum(report.tests.map((test) => test.seconds ?? 0))));
  return {
    tests,
    problems: reports.flatMap(({ problems }) => problems),
    seconds,
    secrets: reports.flatMap(({ secrets = [] }) => secrets),
    unrecorded: reports.find(({ unrecorded }) => unrecorded)?.unrecorded,
  };
}
