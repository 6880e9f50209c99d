import { VERSION } from '../project/package.js';
import { absolutePath } from '../project/project.js';
import { readText } from '../project/read.js';
import { refuse } from '../support/refusal.js';
import { argumentsOf } from './arguments.js';
import { bound } from './bound.js';
import { Answer, callTool, explain, findTool } from './call.js';
import { flagOf, readFlags } from './flags.js';
import { inert, reportToGitHub } from './github.js';
import { textOf } from './text.js';
import type { Tool } from './tool.js';

const print = (text: string): void => void process.stdout.write(`${text}\n`);

const FORMATS = ['--json', '--markdown', '--github'];
const hasSummary = (tool: Tool): boolean => 'summaryFile' in tool.output.shape;

const overview = (tools: Tool[]): string =>
  [
    'proofloop                  serve MCP on stdio',
    'proofloop <tool> [flags]   run one tool; --json for JSON, --help for its flags',
    '',
    ...tools.map((tool) => `  ${tool.name.padEnd(20)}${tool.title}`),
    '',
    'Exit codes: 0 pass, 1 fail or unverified, 2 refused.',
  ].join('\n');

const usage = (tool: Tool): string =>
  [
    `proofloop ${tool.name} [flags]\n\n${tool.description}\n`,
    ...[...argumentsOf(tool)].map(
      ([name, schema]) =>
        `  ${flagOf(name).padEnd(20)}${schema.description ?? ''}${schema.enum ? ` (${schema.enum.join(', ')})` : ''}`,
    ),
    `  ${'--json'.padEnd(20)}Print the whole result as JSON`,
    ...(hasSummary(tool)
      ? [
          `  ${'--markdown'.padEnd(20)}Print a summary for a pull request`,
          `  ${'--github'.padEnd(20)}Write a GitHub Actions job summary and annotations`,
        ]
      : []),
  ].join('\n');

function formatted({ tool, project, result }: Answer, format?: string): string {
  if (!format) return textOf(tool, bound(project, tool, result));
  if (format === '--json') return JSON.stringify(result, null, 2);
  const summary = readText(absolutePath(project, 'summaryFile' in result ? String(result.summaryFile) : ''));
  return format === '--markdown' ? summary.trimEnd() : reportToGitHub(project, result, summary);
}

async function runTool(tool: Tool, words: string[]): Promise<number> {
  const controller = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => {
      controller.abort();
      setTimeout(() => process.exit(2), 2000).unref();
    });
  }
  const [format, ...more] = words.filter((word) => FORMATS.includes(word));
  if (more.length > 0) refuse(`Give one of ${FORMATS.join(', ')}.`);
  if (format && format !== '--json' && !hasSummary(tool)) refuse(`${format} is for check and qa-report.`);
  const progress = (message: string): void =>
    void process.stderr.write(`${format === '--github' ? inert(message) : message}\n`);
  const args = readFlags(
    tool,
    words.filter((word) => word !== format),
  );
  const answer = await callTool(tool, args, { signal: controller.signal, progress });
  print(formatted(answer, format));
  return answer.result.verdict === 'pass' ? 0 : 1;
}

/** Returns the exit code. */
export async function runCommandLine(tools: Tool[], [name = '', ...words]: string[]): Promise<number> {
  process.stdout.on('error', () => undefined);
  try {
    if (['--help', '-h', 'help'].includes(name)) print(overview(tools));
    else if (['--version', '-v'].includes(name)) print(VERSION);
    else if (name === 'stop-hook') return await (await import('./stop-hook.js')).stopHook(words);
    else if (words.includes('--help')) print(usage(findTool(tools, name)));
    else return await runTool(findTool(tools, name), words);
    return 0;
  } catch (error) {
    process.stderr.write(`${explain(error)}\n`);
    return 2;
  }
}
