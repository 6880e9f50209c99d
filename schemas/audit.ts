import { z } from 'zod';

/** The result fields that the two code audits share. */
export const auditFields = {
  silenced: z.array(z.object({ rule: z.string(), file: z.string(), line: z.number(), reason: z.string() })),
  sarifFile: z.string(),
};
