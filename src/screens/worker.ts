// A child process that measures pictures. The model runs synchronously, and would stall the server's other calls.
import sharp from 'sharp';
import { messageOf, Refusal } from '../project/refusal.js';
import { measure } from './measure.js';
import type { Reading } from './reading.js';

export type Reply = { reading: Reading } | { unreadable: string } | { fault: string };

sharp.concurrency(1);

async function answer(bytes: Uint8Array): Promise<Reply> {
  try {
    return { reading: await measure(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)) };
  } catch (error) {
    return error instanceof Refusal ? { unreadable: error.message } : { fault: messageOf(error) };
  }
}

process.on('message', async (bytes: Uint8Array) => process.send?.(await answer(bytes), () => undefined));
process.on('disconnect', () => process.exit(0));
