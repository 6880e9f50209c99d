import { median } from '../../support/lists.js';
import type { Reading } from '../reading.js';
import { pairLines } from './text.js';

const USUAL_SCALES = [1, 0.5, 2, 1 / 3, 3, 1.5, 2 / 3];
// Shares by which two scales may differ.
const SAME_SHAPE = 0.005;
const EVEN = 0.025;
const SAME_SCALE = 0.05;
const NEAR = 0.12;
const OTHER_TYPE = 0.28;
const LEAST_EVEN_SHARE = 0.8;
const LEAST_LETTERS = 5;

const offBy = (one: number, other: number): number => Math.abs(one / other - 1);
const usualNear = (scale: number): number | undefined => USUAL_SCALES.find((usual) => offBy(scale, usual) < NEAR);

/**
 * How many of the mock's pixels one of the screenshot's is. Scaling a picture changes all its text alike,
 * while another font or type size does not, and must not be taken for it.
 */
export function scaleOf(mock: Reading, app: Reading): number {
  const byWidth = mock.width / app.width;
  const ratios = pairLines(mock.lines, app.lines)
    .filter((pair) => pair.mock.text.length >= LEAST_LETTERS)
    .map((pair) => pair.mock.width / pair.app.width);
  if (ratios.length < 2) return byWidth;
  const byText = median(ratios);
  const isEven = ratios.filter((ratio) => offBy(ratio, byText) < EVEN).length >= ratios.length * LEAST_EVEN_SHARE;
  const isSameShape = offBy(app.height * byWidth, mock.height) < SAME_SHAPE;
  const agrees = offBy(byText, byWidth) < SAME_SCALE;
  if (isSameShape && (agrees || USUAL_SCALES.includes(byWidth))) return byWidth;
  if (isEven && offBy(byText, byWidth) < EVEN) return byWidth;
  const usualByWidth = usualNear(byWidth);
  if (usualByWidth && !isEven && offBy(byText, usualByWidth) < OTHER_TYPE) return usualByWidth;
  if (agrees && !usualByWidth) return byWidth;
  return usualNear(byText) ?? (isSameShape ? byWidth : byText);
}
