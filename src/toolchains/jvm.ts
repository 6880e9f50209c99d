import { join } from 'node:path';
import { isFile, namesIn, readText } from '../project/read.js';
import { filesWrittenBy } from './fresh-files.js';
import { outputOf } from './job.js';
import type { Detector, Job } from './toolchain.js';

interface Commands {
  name: string;
  program: string;
  wrapper: string;
  build: string[];
  test: (folder: string) => string[];
  reports: string[];
}

function jvmDetector(marker: RegExp, { name, program, wrapper, build, test, reports }: Commands): Detector {
  const programFor = ({ cwd }: Job): string =>
    isFile(join(cwd, wrapper))
      ? `./${wrapper}${process.platform === 'win32' ? (program === 'mvn' ? '.cmd' : '.bat') : ''}`
      : program;
  return {
    marker,
    detect: (_, folder) => [
      {
        name,
        folder,
        buildsWhenTesting: true,
        build: async (job) => ({ exit: await job.run([programFor(job), ...build]) }),
        test: async (job) => [
          await outputOf(
            name,
            ...(await filesWrittenBy(job.cwd, reports, () => job.run([programFor(job), ...test(job.cwd)]))),
          ),
        ],
      },
    ],
  };
}

export const maven = jvmDetector(/^pom\.xml$/, {
  name: 'maven',
  program: 'mvn',
  wrapper: 'mvnw',
  build: ['--batch-mode', 'compile'],
  test: () => ['--batch-mode', '--fail-at-end', 'test'],
  reports: ['**/target/surefire-reports/TEST-*.xml'],
});

/** There "test" only gathers a task for each variant, such as testDebugUnitTest, which cleanTest leaves up to date. */
const isAndroid = (folder: string): boolean =>
  ['.', ...namesIn(folder)].some(
    (name) =>
      isFile(join(folder, name, 'src/main/AndroidManifest.xml')) ||
      ['build.gradle', 'build.gradle.kts']
        .map((file) => join(folder, name, file))
        .some((path) => isFile(path) && /com\.android\.|plugins\.android/.test(readText(path))),
  );

export const gradle = jvmDetector(/^(build|settings)\.gradle(\.kts)?$/, {
  name: 'gradle',
  program: 'gradle',
  wrapper: 'gradlew',
  build: ['--console=plain', '--no-daemon', 'assemble'],
  // Without these Gradle would call the tests up to date, and write no report.
  test: (folder) => [
    '--console=plain',
    '--no-daemon',
    '--no-build-cache',
    '--continue',
    isAndroid(folder) ? '--rerun-tasks' : 'cleanTest',
    'test',
  ],
  reports: ['**/build/test-results/**/TEST-*.xml'],
});
