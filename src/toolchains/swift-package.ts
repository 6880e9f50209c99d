import { absolutePath } from '../project/project.js';
import { namesIn } from '../project/read.js';
import { outputFromLog } from './job.js';
import type { Detector } from './toolchain.js';

export const swiftPackage: Detector = {
  marker: /^Package\.swift$/,
  detect: (project, folder) => [
    {
      name: 'swift',
      folder,
      buildsWhenTesting: true,
      // A package beside or below an Xcode project is a part of that app.
      secondary: folder !== '.' && namesIn(absolutePath(project, '.')).some((name) => name.endsWith('.xcodeproj')),
      build: async (job) => ({ exit: await job.run(['swift', 'build']) }),
      // Its xUnit output needs --parallel and leaves out skips, so the log is read.
      test: async (job) => [await outputFromLog(job, ['swift', 'test'])],
    },
  ],
};
