import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import type iconvLite from 'iconv-lite';

export type Encoding = 'utf8' | 'utf16le' | 'utf16be' | 'utf32le' | 'utf32be' | 'windows1252';

export interface Decoded {
  text: string;
  encoding: Encoding;
  markLength: number;
}

const MARKS: [Encoding, number[]][] = [
  ['utf8', [0xef, 0xbb, 0xbf]],
  ['utf32le', [0xff, 0xfe, 0, 0]],
  ['utf32be', [0, 0, 0xfe, 0xff]],
  ['utf16le', [0xff, 0xfe]],
  ['utf16be', [0xfe, 0xff]],
];

// Most files are UTF-8, so the conversion tables load only when one is not.
export const iconv = (): typeof iconvLite => createRequire(import.meta.url)('iconv-lite');

/** The encoding that a file's first bytes show, by a byte-order mark or the zero bytes of UTF-16. */
export function markedEncoding(bytes: Buffer): Omit<Decoded, 'text'> | undefined {
  const marked = MARKS.find(([, mark]) => mark.every((byte, index) => bytes[index] === byte));
  if (marked) return { encoding: marked[0], markLength: marked[1].length };
  const head = bytes.subarray(0, 2000);
  if (!head.includes(0)) return undefined;
  const zeros = (parity: number): number => head.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.max(even, odd) < head.length / 10 || Math.min(even, odd) > Math.max(even, odd) / 4) return undefined;
  return { encoding: odd > even ? 'utf16le' : 'utf16be', markLength: 0 };
}

export function decode(bytes: Buffer): Decoded {
  const { encoding, markLength } = markedEncoding(bytes) ?? {
    encoding: isUtf8(bytes) ? 'utf8' : 'windows1252',
    markLength: 0,
  };
  const body = bytes.subarray(markLength);
  const text = encoding === 'utf8' ? body.toString() : iconv().decode(body, encoding, { stripBOM: false });
  return { text, encoding, markLength };
}

const encode = (text: string, encoding: Encoding): Buffer =>
  encoding === 'utf8' ? Buffer.from(text) : iconv().encode(text, encoding);

/** Markdown character references stand in for what Windows-1252 cannot hold. */
const fitCodePage = (text: string): string =>
  text.replace(/\P{ASCII}/gu, (character) =>
    encode(character, 'windows1252')[0] === 0x3f ? `&#${character.codePointAt(0)};` : character,
  );

export interface Edit {
  start: number;
  end: number;
  text: string;
}

/** Applies edits, given as offsets into the decoded text, to a Markdown file's bytes. No other byte changes. */
export function applyEdits(bytes: Buffer, edits: Edit[]): Buffer {
  const { text, encoding, markLength } = decode(bytes);
  const lineEnd = /\r\n|\n|\r/.exec(text)?.[0] ?? '\n';
  const byteOffset = (offset: number): number => markLength + encode(text.slice(0, offset), encoding).length;
  const parts: Buffer[] = [];
  let position = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    const added = edit.text.replace(/\n/g, lineEnd);
    parts.push(
      bytes.subarray(position, byteOffset(edit.start)),
      encode(encoding === 'windows1252' ? fitCodePage(added) : added, encoding),
    );
    position = byteOffset(edit.end);
  }
  return Buffer.concat([...parts, bytes.subarray(position)]);
}
