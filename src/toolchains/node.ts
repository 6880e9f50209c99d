import { join } from 'node:path';
import { absolutePath, relativePath } from '../project/project.js';
import { isFolder, readText } from '../project/read.js';
import { runUnknownTests } from './configured.js';
import { readNodePackage } from './node-package.js';
import { NODE_RUNNERS, type NodeRunner } from './node-runners.js';
import type { Detector, Selection, TestOutput, Toolchain } from './toolchain.js';

/** The part of a selection that one UI runner can run; undefined if none of it. */
function shareOf(runner: NodeRunner, selection: Selection): Selection | undefined {
  if (!runner.ui || !selection.narrowed) return selection;
  const fits = (file: string): boolean => {
    const text = readText(file);
    return runner.name === 'Cypress'
      ? /\bcy\./.test(text)
      : !/\bcy\.|['"](vitest|node:test|@jest\/globals)['"]/.test(text);
  };
  const journeys = selection.journeys.map((tests) => ({ ...tests, files: tests.files.filter(fits) }));
  return journeys.some(({ files }) => files.length > 0) ? { ...selection, journeys } : undefined;
}

export const node: Detector = {
  marker: /^package\.json$/,
  detect(project, folder) {
    const manifest = readNodePackage(absolutePath(project, folder));
    const runners = NODE_RUNNERS.flatMap((runner) => {
      const invocation = runner.find(manifest);
      return invocation ? [{ runner, invocation }] : [];
    });
    const toolchain: Toolchain = {
      name: manifest.manager,
      folder,
      canShard: runners.length > 0 && runners.every(({ runner }) => !['Cypress', 'Bun', 'Mocha'].includes(runner.name)),
      coversFolders: manifest.isWorkspace && runners.length > 0,
      secondary: runners.length === 0 && !manifest.scripts.build,
      async test(job, selection) {
        if (runners.length === 0 && !/^$|no test specified/.test(manifest.scripts.test ?? ''))
          return runUnknownTests(job, [manifest.manager, 'run', 'test']);
        const outputs: TestOutput[] = [];
        for (const { runner, invocation } of runners) {
          const share = shareOf(runner, selection);
          if (share && !outputs.some(({ exit }) => exit.timedOut))
            outputs.push(await runner.run(job, invocation, share));
        }
        return outputs;
      },
    };
    if (manifest.scripts.build) {
      toolchain.build = async (job) => {
        const exit = await job.run([manifest.manager, 'run', 'build']);
        const output = ['dist', 'build', 'out', '.next', '.output'].map((name) => join(job.cwd, name)).find(isFolder);
        return { exit, appPath: output && relativePath(project, output) };
      };
    }
    return [toolchain];
  },
};
