// Loaded into each Playwright worker through NODE_OPTIONS.
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { Recorder } from './recorder.cjs';
import { interceptCalls, tapRunnerMessages } from './seams.cjs';

const { env } = process;
const folder = env.PROOFLOOP_RECORDING;

function startRecording(into: string): void {
  // What a test starts must not be recorded as if it were the test.
  env.NODE_OPTIONS = env.PROOFLOOP_NODE_OPTIONS;
  delete env.PROOFLOOP_RECORDING;
  delete env.PW_TEST_REPORTER;

  const recorder = new Recorder(into);
  let isIntercepting = false;
  tapRunnerMessages((message) => {
    try {
      if (message.method === 'testBegin' && !isIntercepting) {
        isIntercepting = true;
        interceptCalls((call) => recorder.onCall(call));
      }
      recorder.onMessage(message);
    } catch (error) {
      appendFileSync(join(into, 'trouble.txt'), `${String(error).split('\n')[0]}\n`);
    }
  });
}

if (folder && process.send && /playwright/.test(process.argv[1] ?? '')) startRecording(folder);
