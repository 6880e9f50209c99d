import { z } from 'zod';

export const screenStateSchema = z.enum([
  'healthy',
  'blank',
  'empty',
  'error',
  'loading',
  'placeholder',
  'desktop',
  'unreadable',
  'broken',
]);
export type ScreenState = z.infer<typeof screenStateSchema>;

export const boxSchema = z.object({ x: z.number(), y: z.number(), width: z.number(), height: z.number() });
export type Box = z.infer<typeof boxSchema>;
