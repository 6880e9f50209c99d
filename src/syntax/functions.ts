import { hashOf } from '../support/hash.js';
import { oneLine } from '../support/words.js';
import { HAS_SCRIPT_TAGS, scriptsIn } from './javascript/functions.js';
import { swiftFunctions } from './swift/functions.js';
import { hasTestPath, isCode, isSwift } from './test-files.js';
import type { Workspace } from './workspace.js';

export interface AppFunction {
  file: string;
  name: string;
  line: number;
  /** Of its source. */
  hash: string;
}

/** A file's functions, in the order in which the labs number them. */
export function functionsIn(text: string, file: string): AppFunction[] {
  const found = isSwift(file)
    ? swiftFunctions(text, file).map(({ name, routine }) => ({ name, ...routine }))
    : scriptsIn(text, file)
        .flatMap(({ functions }) => functions)
        .map(({ name, line, node }) => ({ name, line, start: node.start ?? 0, end: node.end ?? 0 }));
  return found.map(({ name, line, start, end }) => ({
    file,
    name,
    line,
    hash: hashOf(oneLine(text.slice(start, end))),
  }));
}

const NOT_THE_APP =
  /(^|\/)([^/]*\.config\.[^/]+|build\.[cm]?js|Package\.swift|(scripts|vendor|third_party|dist|build|docs|\.[^/]+)\/.*)$|\.stories\./;

export const isAppCode = (workspace: Workspace, file: string): boolean =>
  (isCode(file) || HAS_SCRIPT_TAGS.test(file)) &&
  !NOT_THE_APP.test(file) &&
  !hasTestPath(file) &&
  !workspace.isTestCode(file);
