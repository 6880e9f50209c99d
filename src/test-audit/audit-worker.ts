// Audits a share of a large suite on another core.
import { parentPort, workerData } from 'node:worker_threads';
import { Workspace } from '../syntax/workspace.js';
import { FileAuditor, type FileAudit } from './audit-file.js';
import type { Share, ShareResult } from './audit-files.js';

const { project, allFiles, journeyFiles, files, claims }: Share = workerData;
const workspace = new Workspace(project, allFiles);
const auditor = new FileAuditor(workspace, journeyFiles);
const audits: FileAudit[] = [];
for (let file; (file = files[Atomics.add(claims, 0, 1)]);) audits.push(auditor.audit(file));
parentPort?.postMessage({ audits, imported: [...workspace.imported] } satisfies ShareResult);
