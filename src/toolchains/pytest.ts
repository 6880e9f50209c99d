import { join } from 'node:path';
import { absolutePath } from '../project/project.js';
import { isFile, namesIn, readText } from '../project/read.js';
import { outputOf } from './job.js';
import type { Detector } from './toolchain.js';

const SETTINGS = /^(pytest\.ini|pyproject\.toml|setup\.(cfg|py)|tox\.ini|requirements[\w-]*\.txt)$/;
const TEST_FILE = /^(test_.*|.*_test|conftest)\.py$/;

const IN_ENVIRONMENTS = ['.venv', 'venv'].flatMap((folder) => [`${folder}/bin/pytest`, `${folder}/Scripts/pytest.exe`]);

export const pytest: Detector = {
  marker: new RegExp(`${SETTINGS.source}|${TEST_FILE.source}`),
  detect(project, folder) {
    const path = absolutePath(project, folder);
    const names = namesIn(path);
    const hasTests = [path, join(path, 'tests'), join(path, 'test')]
      .flatMap(namesIn)
      .some((name) => TEST_FILE.test(name));
    const settings = names.filter((name) => SETTINGS.test(name));
    if (!hasTests && !settings.some((name) => name === 'pytest.ini' || readText(join(path, name)).includes('pytest')))
      return [];
    const program = IN_ENVIRONMENTS.find((local) => isFile(join(path, local))) ?? 'pytest';
    return [
      {
        name: 'pytest',
        // A bare tests/ folder is run from the folder above it, where the code is.
        folder: settings.length === 0 ? folder.replace(/\/?\btests?$/, '') || '.' : folder,
        secondary: settings.length === 0,
        async test(job) {
          const report = join(job.runFolder, 'pytest.xml');
          // xunit1 is the dialect that has each test's file.
          return [
            await outputOf('pytest', await job.run([program, `--junitxml=${report}`, '-o', 'junit_family=xunit1']), [
              report,
            ]),
          ];
        },
      },
    ];
  },
};
