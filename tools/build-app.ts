import { z } from 'zod';
import { timeout, toolchain } from '../schemas/arguments.js';
import { defineTool } from '../src/host/tool.js';

export const buildApp = defineTool({
  name: 'build-app',
  title: 'Build the app',
  description:
    "Build the project with its detected toolchain, or read an existing build log. Gives each distinct error once with file and line, the built app's path, and the full log as a file. Runs the project's own code.",
  effect: 'runs',
  input: { log: z.string().optional().describe('Read this log file instead of building'), toolchain, timeout },
  output: {
    toolchain: z.string(),
    errors: z.number(),
    warnings: z.number(),
    seconds: z.number(),
    appPath: z.string(),
    logFile: z.string(),
  },
  run: async (args, context) => (await import('../src/commands/build-app.js')).buildApp(args, context),
});
