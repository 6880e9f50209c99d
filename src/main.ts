#!/usr/bin/env node
import type { Tool } from './host/tool.js';

const loadTools = async (): Promise<Tool[]> => (await import('../tools/index.js')).tools;

const words = process.argv.slice(2);
if (words.length === 0) {
  const { serve } = await import('./host/mcp.js');
  await serve(loadTools);
} else {
  const { runCommandLine } = await import('./host/cli.js');
  process.exitCode = await runCommandLine(await loadTools(), words);
}
