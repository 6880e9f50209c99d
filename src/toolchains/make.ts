import { join } from 'node:path';
import { absolutePath } from '../project/project.js';
import { namesIn, readText } from '../project/read.js';
import { runUnknownTests } from './configured.js';
import type { Detector } from './toolchain.js';

const MAKEFILE = /^((GNU)?[Mm]akefile)$/;

export const make: Detector = {
  marker: MAKEFILE,
  detect(project, folder) {
    const path = absolutePath(project, folder);
    const text = readText(join(path, namesIn(path).find((name) => MAKEFILE.test(name)) ?? 'Makefile'));
    const target = (...names: string[]): string[] =>
      names.filter((name) => new RegExp(`^${name}\\s*:(?!=)`, 'm').test(text)).slice(0, 1);
    return [
      {
        name: 'make',
        folder,
        secondary: true,
        build: async (job) => ({ exit: await job.run(['make', ...target('build', 'all')]) }),
        test: async (job) =>
          (
            await Promise.all(
              target('test', 'check').map((name) =>
                runUnknownTests(job, ['make', name], ['**/{junit,report,results,test-results,TEST-}*.xml']),
              ),
            )
          ).flat(),
      },
    ];
  },
};
