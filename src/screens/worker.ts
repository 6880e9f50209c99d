// A child process that measures pictures. The model runs synchronously, and would stall the server's other calls.
import sharp from 'sharp';
import { messageOf, Refusal } from '../support/refusal.js';
import { Depth, measure } from './measure.js';
import type { Reading } from './reading.js';
import { learn, sharing, type LineNews } from './text/known-lines.js';

export interface Job {
  bytes: Uint8Array;
  depth: Depth;
}
export type Reply = { reading: Reading } | { unreadable: string } | { fault: string };

const send = (message: Reply | LineNews): void => void process.send?.(message, () => undefined);

sharp.concurrency(1);
sharing.backwards = process.argv[2] === 'backwards';
sharing.announce = send;

async function answer({ bytes, depth }: Job): Promise<Reply> {
  try {
    return { reading: await measure(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), depth) };
  } catch (error) {
    return error instanceof Refusal ? { unreadable: error.message } : { fault: messageOf(error) };
  }
}

process.on('message', async (message: Job | LineNews) =>
  'bytes' in message ? send(await answer(message)) : learn(message),
);
process.on('disconnect', () => process.exit(0));
