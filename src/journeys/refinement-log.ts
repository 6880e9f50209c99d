import { absolutePath, conventionalPath, type Project } from '../project/project.js';
import { LIMITS } from '../project/limits.js';
import { isFile, readText } from '../project/read.js';
import { appendBlock, editMarkdown } from '../project/write.js';

export const logPath = (project: Project): string => conventionalPath(project, 'journey-refinement-log.md');

export function readLog(project: Project): string {
  const path = absolutePath(project, logPath(project));
  return isFile(path) ? readText(path, LIMITS.reportBytes) : '';
}

/** Hold the files lock. */
export function appendToLog(project: Project, block: string): void {
  editMarkdown(project, logPath(project), (text) => [
    appendBlock(text, text.trim() ? block : `# Journey Refinement Log\n\n${block}`),
  ]);
}
