// A Claude Code Stop hook: the agent may not stop while proofloop's decision is "continue".
// On "escalate" it may, which bounds the loop.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const proofloop = fileURLToPath(new URL('../../dist/src/main.js', import.meta.url));
const { status, stdout, stderr } = spawnSync(process.execPath, [proofloop, 'check', '--json'], {
  encoding: 'utf8',
  maxBuffer: 1 << 28,
});
if (status === 2 || !stdout) {
  // Exit 1 shows the user a hook that could not run, without holding the agent.
  console.error(stderr);
  process.exit(1);
}

const { decision, summary, brief } = JSON.parse(stdout);
if (decision === 'continue') console.log(JSON.stringify({ decision: 'block', reason: `${summary}\n${brief}` }));
if (decision === 'escalate') console.log(JSON.stringify({ systemMessage: `proofloop: ${summary}` }));
