import { z } from 'zod';

export const severitySchema = z.enum(['error', 'warning', 'note']);
export type Severity = z.infer<typeof severitySchema>;

export const findingSchema = z.object({
  rule: z.string(),
  severity: severitySchema,
  message: z.string(),
  file: z.string().optional(),
  line: z.number().optional(),
  code: z.string().optional(),
  fix: z.string().optional(),
  /** How many like it this one stands for. */
  count: z.number().optional(),
});
export type Finding = z.infer<typeof findingSchema>;

const RANK = { error: 0, warning: 1, note: 2 };

export const worstFirst = (findings: Finding[]): Finding[] =>
  findings.toSorted((a, b) => RANK[a.severity] - RANK[b.severity]);

export const errorsIn = (findings: Finding[]): Finding[] => findings.filter(({ severity }) => severity === 'error');

export const placeOf = ({ file, line }: { file?: string; line?: number }): string =>
  file ? `${file}${line ? `:${line}` : ''}` : '';
