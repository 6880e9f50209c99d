import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import type iconvLite from 'iconv-lite';

/** `mixed` is UTF-8 with stray Windows-1252 bytes, as when two editors have written to one file. */
export type Encoding = 'utf8' | 'utf16le' | 'utf16be' | 'utf32le' | 'utf32be' | 'windows1252' | 'mixed';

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

/** In bytes read as Latin-1: one UTF-8 character of several bytes, or else one stray byte. */
const BEYOND_ASCII = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

function decodeCharacter(sequence: string): string {
  const bytes = Buffer.from(sequence, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : iconv().decode(bytes, 'windows1252');
}

function unmarkedEncoding(bytes: Buffer): Encoding {
  if (isUtf8(bytes)) return 'utf8';
  let lead = 0;
  for (const [sequence] of bytes.toString('latin1').matchAll(BEYOND_ASCII)) lead += sequence.length > 1 ? 1 : -1;
  return lead > 0 ? 'mixed' : 'windows1252';
}

function decodeAs(bytes: Buffer, encoding: Encoding): string {
  if (encoding === 'utf8') return bytes.toString();
  if (encoding === 'mixed') return bytes.toString('latin1').replace(BEYOND_ASCII, decodeCharacter);
  return iconv().decode(bytes, encoding, { stripBOM: false });
}

/** Bytes known to have no byte-order mark, such as one line of a log. */
export const decodeUnmarked = (bytes: Buffer): string => decodeAs(bytes, unmarkedEncoding(bytes));

export function decode(bytes: Buffer): Decoded {
  const { encoding: marked, markLength } = markedEncoding(bytes) ?? {
    encoding: unmarkedEncoding(bytes),
    markLength: 0,
  };
  const encoding = marked === 'utf8' && !isUtf8(bytes) ? 'mixed' : marked;
  return { text: decodeAs(bytes.subarray(markLength), encoding), encoding, markLength };
}

/** Where text read as Windows-1252 is more likely in another code page: no Western word has such a run of accents. */
export const garbledAt = ({ text, encoding }: Decoded): number | undefined =>
  encoding === 'windows1252' ? /(?=\P{ASCII}{0,3}\p{L})\P{ASCII}{4}/u.exec(text)?.index : undefined;

const encode = (text: string, encoding: Encoding): Buffer =>
  encoding === 'utf8' || encoding === 'mixed' ? Buffer.from(text) : iconv().encode(text, encoding);

/** How many bytes of `body` the decoded text takes, up to `offset`. */
function bytesBefore(body: Buffer, { text, encoding }: Decoded, offset: number): number {
  if (encoding !== 'mixed') return encode(text.slice(0, offset), encoding).length;
  let surplus = 0;
  for (const { 0: sequence, index } of body.toString('latin1').matchAll(BEYOND_ASCII)) {
    if (index - surplus >= offset) break;
    surplus += sequence.length - decodeCharacter(sequence).length;
  }
  return offset + surplus;
}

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
  const decoded = decode(bytes);
  const { text, encoding, markLength } = decoded;
  const lineEnd = /\r\n|\n|\r/.exec(text)?.[0] ?? '\n';
  const byteOffset = (offset: number): number => markLength + bytesBefore(bytes.subarray(markLength), decoded, offset);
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
