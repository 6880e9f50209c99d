import { join, posix } from 'node:path';
import { absolutePath } from '../project/project.js';
import { isFile, readText } from '../project/read.js';
import { outputFromLog } from './job.js';
import type { Detector, Toolchain } from './toolchain.js';

/** Go knows Windows' null device by this name alone, and not by Node's. */
const NOWHERE = process.platform === 'win32' ? 'NUL' : '/dev/null';

/** In a workspace, "./..." reaches no module but the root's own, so each is named. */
function packagesIn(folder: string): string[] {
  const workFile = join(folder, 'go.work');
  if (!isFile(workFile)) return ['./...'];
  const text = readText(workFile).replace(/\/\/.*/g, '');
  const uses = [...text.matchAll(/^\s*use\s*(?:\(([^)]*)\)|(.+))/gm)].flatMap(([, block, one]) =>
    (block ?? one ?? '').split('\n'),
  );
  const modules = uses.map((path) => path.trim().replace(/^["`]|["`]$/g, '')).filter(Boolean);
  return modules.map((path) => `${/^[./]/.test(path) ? '' : './'}${path.replace(/\/$/, '')}/...`);
}

export const go: Detector = {
  marker: /^go\.(mod|work)$/,
  detect(project, folder) {
    const packages = packagesIn(absolutePath(project, folder));
    const toolchain: Toolchain = {
      name: 'go',
      folder,
      buildsWhenTesting: true,
      covers: (other) => packages.includes(`./${posix.relative(folder, other)}/...`),
      build: async (job) => ({ exit: await job.run(['go', 'build', '-o', NOWHERE, ...packages]) }),
      // -count=1 keeps Go from answering with a cached result.
      test: async (job) => [await outputFromLog(job, ['go', 'test', '-json', '-count=1', ...packages])],
    };
    return [toolchain];
  },
};
