import type { Run } from '../../schemas/run.js';
import { absolutePath, type Context } from '../project/project.js';
import { statOf } from '../project/read.js';
import { listRuns } from '../project/runs.js';
import { changeFinder, readSources } from '../project/sources.js';
import { runBuild } from './build.js';
import { labelOf } from './detect.js';
import type { Toolchain } from './toolchain.js';

/**
 * A stale build says nothing about the code, so the app is built unless this very code already has been.
 * `unlessImplied` spares a toolchain whose next command builds anyway. Hold the toolchain lock.
 */
export async function ensureBuilt(
  context: Context,
  builder: Toolchain | undefined,
  { unlessImplied = false } = {},
): Promise<(Run & { logFile?: string }) | undefined> {
  const { project } = context;
  if (!builder?.build) return undefined;
  const latest = listRuns(project, 'build').find(({ scope }) => scope === labelOf(builder));
  const isCurrent = latest && changeFinder(project, await readSources(project))(latest)?.length === 0;
  if (isCurrent && latest.verdict === 'pass' && (!latest.appPath || statOf(absolutePath(project, latest.appPath))))
    return latest;
  return unlessImplied && builder.buildsWhenTesting && !isCurrent
    ? undefined
    : runBuild(context, builder, builder.build);
}
