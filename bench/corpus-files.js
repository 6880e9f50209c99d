import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The rows of a corpus folder's expected.tsv, each with the `path` of its file. */
export function expectedIn(corpus, folder) {
  const [header, ...rows] = readFileSync(join(corpus, folder, 'expected.tsv'), 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split('\t'));
  return rows.map((cells) => ({
    ...Object.fromEntries(header.map((name, index) => [name, cells[index]])),
    path: join(corpus, folder, cells[0]),
  }));
}
