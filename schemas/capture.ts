import { z } from 'zod';

const criteria = z.array(z.string()).optional();

const stepSchema = z
  .strictObject({
    click: z.string().optional(),
    type: z.string().optional(),
    into: z.string().optional(),
    key: z.string().optional(),
    menu: z.array(z.string()).min(1).optional(),
    scrollTo: z.string().optional(),
    maxScrolls: z.number().int().min(1).max(200).optional(),
    dialog: z.enum(['accept', 'dismiss']).optional(),
    goto: z.string().optional(),
    restart: z.boolean().optional(),
  })
  .refine(
    ({ into, maxScrolls, ...actions }) => Object.values(actions).filter((value) => value !== undefined).length === 1,
    'A step does one of: click, type (with into), key, menu, scrollTo (with maxScrolls), dialog, goto, restart',
  );
export type CaptureStep = z.infer<typeof stepSchema>;

const checkSchema = z.strictObject({
  target: z.string(),
  exists: z.boolean().optional(),
  enabled: z.boolean().optional(),
  text: z.string().optional(),
  count: z.number().int().optional(),
  within: z.number().positive().max(600).optional(),
  afterRestart: z.boolean().optional(),
  criteria,
});
export type CaptureCheck = z.infer<typeof checkSchema>;

export const screenSchema = z.strictObject({
  name: z.string(),
  steps: z.array(stepSchema).optional(),
  checks: z.array(checkSchema).optional(),
  criteria,
});
export type DeclaredScreen = z.infer<typeof screenSchema>;

export const platformSchema = z.enum(['web', 'macos', 'ios']);
export const appearanceSchema = z.enum(['light', 'dark', 'both']);

export const ignoredRegionSchema = z.strictObject({
  screen: z.string().optional(),
  x: z.number(),
  y: z.number(),
  width: z.number(),
  height: z.number(),
});
export type IgnoredRegion = z.infer<typeof ignoredRegionSchema>;

export const matchSchema = z.enum(['pass', 'partial', 'fail', 'skipped']);
export type Match = z.infer<typeof matchSchema>;
