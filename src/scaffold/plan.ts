import { readFileSync } from 'node:fs';
import Mustache from 'mustache';
import type { Finding } from '../../schemas/finding.js';
import { packagePath } from '../project/package.js';
import type { Edit } from '../support/encoding.js';
import type { Workspace } from '../syntax/workspace.js';

export interface Request {
  name?: string;
  criteria?: string[];
  from?: string;
  framework?: 'playwright' | 'xcuitest';
  style?: 'display' | 'interactive' | 'form' | 'container';
  operations?: string[];
  locales?: string[];
  folder?: string;
}

export interface PlannedFile {
  path: string;
  content: string;
  /** A shared file that many scaffolds need; that it exists already is nothing to mention. */
  isSupport?: boolean;
}

/** What one kind of scaffold would write. Nothing is written until the whole plan is made. */
export interface Plan {
  files: PlannedFile[];
  edit?: { path: string; editsFor: (text: string) => Edit[] };
  findings?: Finding[];
  next?: string;
}

export type Planner = (workspace: Workspace, request: Request) => Plan | Promise<Plan>;

/** Fills a file of templates/. Values go in as they are, so they must already be written for the target language. */
export const fill = (template: string, values: object = {}): string =>
  Mustache.render(readFileSync(packagePath(`templates/${template}`), 'utf8'), values, {}, { escape: String });

export const advice = (message: string): Finding => ({ rule: 'to-do', severity: 'note', message });
