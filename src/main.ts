#!/usr/bin/env node
import { tools } from '../tools/index.js';

const words = process.argv.slice(2);
if (words.length === 0) {
  const { serve } = await import('./host/mcp.js');
  await serve(tools);
} else {
  const { runCommandLine } = await import('./host/cli.js');
  process.exitCode = await runCommandLine(tools, words);
}
