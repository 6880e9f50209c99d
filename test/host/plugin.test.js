import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkoutPath, connect, makeProject, read } from '../support.js';

test('a plugin that was installed with scripts off builds itself, though two sessions start it at once', async () => {
  const root = makeProject();
  const parts = '.claude-plugin assets schemas scripts skills src templates tools package.json tsconfig.json';
  for (const part of parts.split(' ')) cpSync(checkoutPath(part), join(root, part), { recursive: true });
  symlinkSync(checkoutPath('node_modules'), join(root, 'node_modules'), 'junction');
  const [{ source, name }] = JSON.parse(read(root, '.claude-plugin/marketplace.json')).plugins;
  const manifest = JSON.parse(read(root, join(source, '.claude-plugin/plugin.json')));
  const server = manifest.mcpServers[name].args[0].replace('${CLAUDE_PLUGIN_ROOT}', root);

  for (const { client, close } of await Promise.all([connect({ server }), connect({ server })])) {
    expect((await client.listTools()).tools.map((tool) => tool.name)).toContain('check');
    await close();
  }
});
