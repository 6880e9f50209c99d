import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { gunzipSync } from 'node:zlib';
import sharp from 'sharp';
import type { Recognised } from './known-lines.js';
import type { Cutting } from './strip.js';

// The main model has no kana. Lines that it reads with holes in them get a second reading by Tesseract's Japanese model.

interface Engine {
  FS: { writeFile: (path: string, data: Uint8Array) => void };
  TessBaseAPI: new () => {
    Init: (folder: null, language: string, mode: number) => number;
    SetVariable: (name: string, value: string) => void;
    SetImageFile: (orientation: number, angle: number) => number;
    GetUTF8Text: () => string;
    MeanTextConf: () => number;
  };
}

const NEURAL_ONLY = 1;
const SINGLE_LINE = '7';
const SURE = 0.78;

async function start(): Promise<{ engine: Engine; reader: InstanceType<Engine['TessBaseAPI']> }> {
  const require = createRequire(import.meta.url);
  const quiet = (): void => undefined;
  const engine: Engine = await require('tesseract.js-core/tesseract-core-simd-lstm.js')({
    print: quiet,
    printErr: quiet,
  });
  engine.FS.writeFile(
    'jpn.traineddata',
    gunzipSync(readFileSync(require.resolve('@tesseract.js-data/jpn/4.0.0_best_int/jpn.traineddata.gz'))),
  );
  const reader = new engine.TessBaseAPI();
  reader.Init(null, 'jpn', NEURAL_ONLY);
  reader.SetVariable('tessedit_pageseg_mode', SINGLE_LINE);
  return { engine, reader };
}

let started: ReturnType<typeof start> | undefined;

/** Undefined unless the line is Japanese. */
export async function readJapanese({ ink, width, height }: Cutting): Promise<Recognised | undefined> {
  const { engine, reader } = await (started ??= start());
  const enlarged = await sharp(ink, { raw: { width, height, channels: 1 } })
    .resize({ height: 44 })
    .extend({ top: 12, bottom: 12, left: 12, right: 12, background: '#000' })
    .png()
    .toBuffer();
  engine.FS.writeFile('/input', await sharp(enlarged).negate().png().toBuffer());
  reader.SetImageFile(1, 0);
  const text = reader.GetUTF8Text().replace(/\s+/g, '');
  const confidence = reader.MeanTextConf() / 100;
  return confidence >= SURE && /[\p{Script=Hiragana}\p{Script=Katakana}]/u.test(text)
    ? { text, confidence }
    : undefined;
}
