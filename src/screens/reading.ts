import { z } from 'zod';
import { boxSchema } from '../../schemas/screen.js';

const colourSchema = z.tuple([z.number(), z.number(), z.number()]);

const lineSchema = boxSchema.extend({
  text: z.string(),
  confidence: z.number(),
  colour: colourSchema,
  background: colourSchema,
  /** The share of its box that is ink. */
  density: z.number(),
});
export type Line = z.infer<typeof lineSchema>;

/** All that is measured from one picture. Boxes are in the picture's own pixels. */
export const readingSchema = z.object({
  width: z.number(),
  height: z.number(),
  pixelHash: z.string(),
  lines: z.array(lineSchema),
  /** The page gave its own text, so nothing in it is misread. */
  isFromPage: z.boolean().optional(),
  /** Everything drawn that is neither a panel's edge nor part of a phone's status bars. */
  content: boxSchema.optional(),
  spinner: boxSchema.optional(),
  skeleton: boxSchema.optional(),
  /** The close button of a window that stands on wallpaper. */
  windowOnWallpaper: boxSchema.optional(),
});
export type Reading = z.infer<typeof readingSchema>;
