import { lstatSync } from 'node:fs';
import type { Finding } from '../../schemas/finding.js';
import type { Outcome } from '../../schemas/result.js';
import { projectFiles } from '../project/files.js';
import { withLock } from '../project/lock.js';
import { absolutePath, relativePath, type Context } from '../project/project.js';
import { editTextFile, writablePath, writeAtomic } from '../project/write.js';
import { operations, translations, uiTestBase, uiTests, view, viewModelTests } from '../scaffold/fosmvvm.js';
import { screenshotHelper, xcuitestHelpers } from '../scaffold/helpers.js';
import { journey } from '../scaffold/journey.js';
import { pageObject } from '../scaffold/page-object.js';
import { advice, type Request } from '../scaffold/plan.js';
import { listOf } from '../support/words.js';
import { Workspace } from '../syntax/workspace.js';

const PLANNERS = {
  journey,
  'screenshot-helper': screenshotHelper,
  'xcuitest-helpers': xcuitestHelpers,
  'page-object': pageObject,
  view,
  operations,
  'ui-test-base': uiTestBase,
  'ui-tests': uiTests,
  'viewmodel-tests': viewModelTests,
  translations,
};

interface Fields {
  files: { path: string; action: 'created' | 'kept' | 'edited'; content?: string }[];
  dryRun: boolean;
}

export async function scaffold(
  { kind, dryRun, ...request }: Request & { kind: keyof typeof PLANNERS; dryRun?: boolean },
  context: Context,
): Promise<Outcome<Fields>> {
  const { project } = context;
  const work = async (): Promise<Outcome<Fields>> => {
    const workspace = new Workspace(project, await projectFiles(project));
    const plan = await PLANNERS[kind](workspace, {
      ...request,
      folder: request.folder && relativePath(project, request.folder),
    });
    const planned = plan.files.map((file) => ({
      ...file,
      path: relativePath(project, file.path),
      exists: lstatSync(absolutePath(project, file.path), { throwIfNoEntry: false }) !== undefined,
    }));
    const fresh = planned.filter(({ exists }) => !exists);
    // Every place is checked before any is written.
    for (const { path } of [...fresh, ...(plan.edit ? [plan.edit] : [])]) writablePath(project, path);
    if (!dryRun) for (const { path, content } of fresh) writeAtomic(project, path, content);
    if (!dryRun && plan.edit) editTextFile(project, plan.edit.path, plan.edit.editsFor);

    const kept = planned
      .filter(({ exists, isSupport }) => exists && !isSupport)
      .map(({ path }): Finding => ({
        rule: 'exists',
        severity: 'warning',
        file: path,
        message: 'It exists already, and was left as it is.',
      }));
    const needsTarget =
      fresh.some(({ path }) => path.endsWith('.swift')) &&
      workspace.files.some(
        (file) =>
          file.endsWith('project.pbxproj') &&
          !workspace.textOrNothing(file).includes('PBXFileSystemSynchronizedRootGroup'),
      ) &&
      !workspace.files.includes('project.yml');
    return {
      verdict: 'pass',
      summary:
        fresh.length > 0
          ? `${dryRun ? 'Would create' : 'Created'} ${listOf(fresh.map(({ path }) => path))}.`
          : 'Nothing was created.',
      findings: [
        ...kept,
        ...(plan.findings ?? []),
        ...(needsTarget ? [advice('Add the new Swift files to their target in Xcode.')] : []),
      ],
      files: [
        ...planned.map(({ path, exists, content }) => ({
          path,
          action: exists ? ('kept' as const) : ('created' as const),
          content: dryRun && !exists ? content : undefined,
        })),
        ...(plan.edit ? [{ path: plan.edit.path, action: 'edited' as const }] : []),
      ],
      dryRun,
      next: dryRun ? undefined : plan.next,
    };
  };
  return dryRun ? work() : withLock(context, 'files', work);
}
