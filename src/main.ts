#!/usr/bin/env node
import type { Tool } from './host/tool.js';

const loadTools = async (): Promise<Tool[]> => (await import('../tools/index.js')).tools;

// Probes reach Node's own modules through process.getBuiltinModule, which came in 20.16 and 22.3.
const isTooOld = typeof process.getBuiltinModule !== 'function';

const words = process.argv.slice(2);
if (isTooOld) {
  process.stderr.write(
    `proofloop needs Node 20.16 or later (22.3 or later of Node 22), and this is ${process.version}.\n`,
  );
  process.exitCode = 2;
} else if (words.length === 0) {
  const { serve } = await import('./host/mcp.js');
  await serve(loadTools);
} else {
  const { runCommandLine } = await import('./host/cli.js');
  const { tools, commandLineOnly } = await import('../tools/index.js');
  process.exitCode = await runCommandLine([...tools, ...commandLineOnly], words);
}
