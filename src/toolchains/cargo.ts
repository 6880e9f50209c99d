import { outputFromLog } from './job.js';
import type { Detector } from './toolchain.js';

export const cargo: Detector = {
  marker: /^Cargo\.toml$/,
  detect: (_, folder) => [
    {
      name: 'cargo',
      folder,
      buildsWhenTesting: true,
      build: async (job) => ({ exit: await job.run(['cargo', 'build', '--workspace']) }),
      test: async (job) => [await outputFromLog(job, ['cargo', 'test', '--workspace', '--no-fail-fast'])],
    },
  ],
};
