import { readFileSync } from 'node:fs';
import type { RecordedEvent } from '../../schemas/recording.js';
import { hashOf } from '../support/hash.js';

/** The recording of a test whose runner tells nothing but the pictures that it took. */
export const pictureEvents = (paths: string[]): RecordedEvent[] =>
  paths.map((picture) => ({
    kind: 'screen',
    phase: 'body',
    name: 'attachment',
    own: true,
    picture,
    hash: hashOf(readFileSync(picture)),
    lines: [],
    steps: [],
    at: 0,
  }));
