import { posix } from 'node:path';
import { refuse } from '../support/refusal.js';
import { isSwift } from '../syntax/test-files.js';
import type { Workspace } from '../syntax/workspace.js';
import type { Request } from './plan.js';

// Where a project keeps things, read from its files.

export const playwrightConfig = ({ files }: Workspace): string | undefined =>
  files.filter((file) => /(^|\/)playwright\.config\.\w+$/.test(file)).sort((a, b) => a.length - b.length)[0];

export function frameworkOf(workspace: Workspace, { framework }: Request): NonNullable<Request['framework']> {
  if (framework) return framework;
  const isWeb = playwrightConfig(workspace) !== undefined || workspace.files.includes('package.json');
  const isApple = workspace.files.some((file) => isSwift(file) || file.includes('.xcodeproj/'));
  return isWeb !== isApple
    ? isWeb
      ? 'playwright'
      : 'xcuitest'
    : refuse('Cannot tell whether this is a web or an Apple app. Pass "framework": "playwright" or "xcuitest".');
}

export function appName({ files, project }: Workspace): string {
  return (
    files.map((file) => /([^/]+)\.xcodeproj\//.exec(file)?.[1]).find(Boolean) ??
    posix.basename(project.root.replaceAll('\\', '/'))
  );
}

export const uiTestFolder = (workspace: Workspace, { folder }: Request): string =>
  folder ??
  workspace.files.map((file) => /^(.*?UITests)\//.exec(file)?.[1]).find(Boolean) ??
  `${appName(workspace)}UITests`;

/** The Swift module that a file is in: its folder under Sources/, or else its top folder. */
export const moduleOf = (workspace: Workspace, file: string): string =>
  (
    /(?:^|\/)Sources\/([^/]+)\//.exec(file)?.[1] ??
    (file.includes('/') ? file.split('/')[0] : undefined) ??
    appName(workspace)
  ).replace(/[^\p{L}\p{N}_]/gu, '_');

/** The project's own copy of a support file, wherever it is; else where to put it. */
export const supportPath = ({ files }: Workspace, folder: string, name: string): string =>
  files.find((file) => posix.basename(file) === name) ?? posix.join(folder, name);

/** A Swift file by its path or by the name of a type in it. */
export function sourceFile(workspace: Workspace, from: string | undefined, what: string): string {
  if (!from) refuse(`This kind needs "from": ${what}, by its file or its type's name.`);
  const path = posix.normalize(from);
  const declares = (file: string): boolean =>
    new RegExp(`\\b(struct|class)\\s+${from.replace(/[^\p{L}\p{N}_]/gu, '')}(?![\\p{L}\\p{N}_])`, 'u').test(
      workspace.textOrNothing(file),
    );
  return (
    workspace.files.find((file) => file === path) ??
    workspace.files.filter(isSwift).find(declares) ??
    refuse(`"${from}" is neither a file of this project nor a Swift type in it.`)
  );
}
