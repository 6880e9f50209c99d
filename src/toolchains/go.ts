import { devNull } from 'node:os';
import { outputFromLog } from './job.js';
import type { Detector } from './toolchain.js';

export const go: Detector = {
  marker: /^go\.(mod|work)$/,
  detect: (_, folder) => [
    {
      name: 'go',
      folder,
      buildsWhenTesting: true,
      build: async (job) => ({ exit: await job.run(['go', 'build', '-o', devNull, './...']) }),
      // -count=1 keeps Go from answering with a cached result.
      test: async (job) => [await outputFromLog(job, ['go', 'test', '-json', '-count=1', './...'])],
    },
  ],
};
