import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { stripVTControlCharacters } from 'node:util';
import { decodeUnmarked, iconv, markedEncoding } from '../support/encoding.js';
import { LIMITS } from '../support/limits.js';

export async function headOf(path: string, length = 65_536): Promise<Buffer> {
  const file = await open(path);
  const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, 0).finally(() => file.close());
  return buffer.subarray(0, bytesRead);
}

const CI_TIMESTAMP = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d+Z /;

/** Streams a log of any size, line by line, without colour codes. Overlong lines are cut. */
export async function eachLogLine(
  path: string,
  visit: (line: string) => void,
  { longest = LIMITS.logLineCharacters, signal }: { longest?: number; signal?: AbortSignal } = {},
): Promise<void> {
  const { encoding, markLength } = markedEncoding(await headOf(path)) ?? { encoding: 'utf8', markLength: 0 };
  const wide = encoding === 'utf8' ? undefined : iconv().getDecoder(encoding);
  const textOf = (chunk: Buffer): string => wide?.write(chunk) ?? chunk.toString('latin1');
  // Many programs write to one log, each in its own encoding, so each line is decoded by itself.
  const emit = (raw: string): void => {
    const cut = raw.slice(0, longest);
    const line = !wide && /[\x80-\xff]/.test(cut) ? decodeUnmarked(Buffer.from(cut, 'latin1')) : cut;
    visit((line.includes('\u001b') ? stripVTControlCharacters(line) : line).replace(CI_TIMESTAMP, ''));
  };
  let rest = '';
  for await (const chunk of createReadStream(path, { start: markLength, signal })) {
    const lines = (rest + textOf(chunk)).split(/\r\n|\n|\r(?!$)/);
    rest = (lines.pop() ?? '').slice(0, longest);
    lines.forEach(emit);
  }
  if (rest) emit(rest.replace(/\r$/, ''));
}

/** A copy that does not keep alive the large chunk of log that the text was cut from. */
export const detached = (text: string): string => Buffer.from(text).toString();

export async function tailOf(path: string, count = 12): Promise<string> {
  const lines: string[] = [];
  await eachLogLine(path, (line) => {
    if (line.trim() && lines.push(line.slice(0, 300)) > count) lines.shift();
  });
  return lines.join('\n');
}
