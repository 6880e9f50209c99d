import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** A long reply is cut, and names the file that has all of it. */
export const wholeResult = (project, result) =>
  result.resultFile ? JSON.parse(readFileSync(join(project, result.resultFile), 'utf8')) : result;
