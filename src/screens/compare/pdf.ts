import { PDFiumLibrary } from '@hyzyla/pdfium';
import { PNG } from 'pngjs';
import { LIMITS } from '../../support/limits.js';
import { messageOf, refuse } from '../../support/refusal.js';

let library: Promise<PDFiumLibrary> | undefined;

/** Draws a PDF's first page at 2x, so that small text can be read. `unit` is the pixels to a point. */
export async function drawPdf(pdf: Buffer): Promise<{ bytes: Buffer; unit: number }> {
  const document = await (
    await (library ??= PDFiumLibrary.init())
  )
    .loadDocument(pdf)
    .catch((error: unknown) => refuse(`The PDF cannot be opened: ${messageOf(error)}`));
  try {
    const page = document.getPage(0);
    const { originalWidth, originalHeight } = page.getOriginalSize();
    if (originalWidth * originalHeight * 4 > LIMITS.picturePixels)
      refuse(`The PDF's page is over the limit of ${LIMITS.picturePixels / 1e6} million pixels.`);
    const { width, height, data } = await page.render({ scale: 2, render: 'bitmap' });
    return {
      unit: 2,
      bytes: PNG.sync.write(Object.assign(new PNG({ width, height }), { data: Buffer.from(data) }), {
        filterType: 0,
        deflateLevel: 1,
      }),
    };
  } finally {
    document.destroy();
  }
}
