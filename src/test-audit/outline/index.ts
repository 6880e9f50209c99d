import { go } from './go.js';
import { jvm } from './jvm.js';
import type { Outliner } from './outline.js';
import { python } from './python.js';
import { rust } from './rust.js';

const OUTLINERS: Outliner[] = [python, go, jvm, rust];

export const outlinerFor = (file: string): Outliner | undefined => OUTLINERS.find(({ files }) => files.test(file));
