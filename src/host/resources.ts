import { ErrorCode, McpError, type ReadResourceResult, type Resource } from '@modelcontextprotocol/sdk/types.js';
import { logPath } from '../journeys/refinement-log.js';
import { absolutePath, openProject, type Project } from '../project/project.js';
import { isFile, readText } from '../project/read.js';
import { STORE } from '../project/store.js';
import { LIMITS } from '../support/limits.js';

const REPORTS = [
  {
    uri: 'proofloop://report.md',
    name: 'Gap report',
    mimeType: 'text/markdown',
    pathIn: () => `${STORE}/report/report.md`,
  },
  {
    uri: 'proofloop://report.html',
    name: 'Report page',
    mimeType: 'text/html',
    pathIn: () => `${STORE}/report/report.html`,
  },
  { uri: 'proofloop://refinement-log.md', name: 'Refinement log', mimeType: 'text/markdown', pathIn: logPath },
];

let reported: Project | undefined;

/** Resources are those of the project last reported on, and until then of the default project. */
export const noteReport = (project: Project): void => void (reported = project);

export const listResources = (): Resource[] =>
  REPORTS.map(({ uri, name, mimeType }) => ({ uri, name, mimeType, description: 'From the latest qa-report' }));

export function readResource(uri: string): ReadResourceResult {
  const report = REPORTS.find((other) => other.uri === uri);
  if (!report)
    throw new McpError(
      ErrorCode.InvalidParams,
      `There is no resource ${uri}. The resources are ${REPORTS.map((other) => other.uri).join(', ')}.`,
    );
  const project = reported ?? openProject();
  const path = absolutePath(project, report.pathIn(project));
  if (!isFile(path)) throw new McpError(ErrorCode.InvalidParams, `${uri} does not exist yet. Call qa-report first.`);
  return { contents: [{ uri, mimeType: report.mimeType, text: readText(path, LIMITS.reportBytes) }] };
}
