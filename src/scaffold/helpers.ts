import { posix } from 'node:path';
import { conventionalPath } from '../project/project.js';
import type { Workspace } from '../syntax/workspace.js';
import { appName, frameworkOf, supportPath, uiTestFolder } from './places.js';
import { advice, fill, type PlannedFile, type Planner, type Request } from './plan.js';
import { swiftString } from './swift-text.js';

export function swiftSupport(workspace: Workspace, request: Request, name: string, values?: object): PlannedFile {
  return {
    path: supportPath(workspace, `${uiTestFolder(workspace, request)}/Support`, name),
    content: fill(`xcuitest/${name}`, values),
    isSupport: true,
  };
}

export function screenshotHelperFile(workspace: Workspace, request: Request): PlannedFile {
  const journeys = conventionalPath(workspace.project, 'journeys');
  if (frameworkOf(workspace, request) === 'xcuitest')
    return swiftSupport(workspace, request, 'JourneyTestCase.swift', { journeys: swiftString(journeys) });
  const existing = workspace.files.find(
    (file) => posix.basename(file) === 'screenshots.js' && workspace.textOrNothing(file).includes('function snap('),
  );
  return {
    path: existing ?? `${request.folder ?? `${journeys}/support`}/screenshots.js`,
    content: fill('playwright/screenshots.js'),
    isSupport: true,
  };
}

export const screenshotHelper: Planner = (workspace, request) => ({
  files: [{ ...screenshotHelperFile(workspace, request), isSupport: false }],
});

export const xcuitestHelpers: Planner = (workspace, request) => {
  const entry = workspace.files.find(
    (file) => file.endsWith('.swift') && /^@main\b/m.test(workspace.textOrNothing(file)),
  );
  const appSide = {
    path: supportPath(workspace, entry ? posix.dirname(entry) : appName(workspace), 'PermissionPrompts.swift'),
    content: fill('xcuitest/PermissionPrompts.swift'),
  };
  return {
    files: [
      ...['Alerts.swift', 'Input.swift', 'Scrolling.swift'].map((name) => ({
        ...swiftSupport(workspace, request, name),
        isSupport: false,
      })),
      appSide,
    ],
    findings: [
      advice(
        `${appSide.path} belongs to the app's target. Ask PermissionPrompt.<kind>.isEnabled before each request for a permission.`,
      ),
    ],
  };
};
