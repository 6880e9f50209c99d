import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { StringDecoder } from 'node:string_decoder';
import { stripVTControlCharacters } from 'node:util';
import { iconv, markedEncoding } from './encoding.js';
import { LIMITS } from './limits.js';

export async function headOf(path: string, length = 65_536): Promise<Buffer> {
  const file = await open(path);
  const { buffer, bytesRead } = await file.read(Buffer.alloc(length)).finally(() => file.close());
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
  const decoder = encoding === 'utf8' ? new StringDecoder() : iconv().getDecoder(encoding);
  const emit = (raw: string): void => {
    const line = raw.slice(0, longest);
    visit((line.includes('\u001b') ? stripVTControlCharacters(line) : line).replace(CI_TIMESTAMP, ''));
  };
  let rest = '';
  for await (const chunk of createReadStream(path, { start: markLength, signal })) {
    const lines = (rest + decoder.write(chunk)).split(/\r\n|\n|\r(?!$)/);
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
