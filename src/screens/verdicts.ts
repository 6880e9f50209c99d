import { basename, dirname } from 'node:path';
import { z } from 'zod';
import type { Finding } from '../../schemas/finding.js';
import { shotName } from '../journeys/timing.js';
import type { Project } from '../project/project.js';
import { readRecords, writeRecords, type RecordFile } from '../project/records.js';

const attestationSchema = z.object({
  kind: z.enum(['screenshot', 'mock', 'criterion', 'survivor']),
  subject: z.string(),
  /** Of the content that was judged. The verdict lapses when this no longer matches. */
  hash: z.string(),
  verdict: z.enum(['pass', 'partial', 'fail']),
  observed: z.string(),
  at: z.string(),
});

/** The agent's own judgement, as against a measurement. */
export type Attestation = z.infer<typeof attestationSchema>;

export interface Standing {
  attested?: Attestation;
  lapsed?: Attestation;
}

const FILE: RecordFile<Attestation> = {
  name: 'verdicts.jsonl',
  schema: attestationSchema,
  former: z.array(attestationSchema),
};

/** A screenshot keeps its identity when only its time prefix, or the run that recorded it, changes. */
export const screenshotSubject = (file: string): string =>
  `${dirname(file).replace(/^\.proofloop\/runs\/[^/]+/, 'recorded')}/${shotName(file)}`;

export const readAttestations = (project: Project): Attestation[] =>
  readRecords(project, FILE).sort((a, b) => a.at.localeCompare(b.at));

/** Hold the files lock. */
export const addAttestation = (project: Project, attestation: Attestation): string =>
  writeRecords(project, FILE, [...readAttestations(project), attestation]);

export function standingOf(
  attestations: Attestation[],
  kind: Attestation['kind'],
  subject: string | (string | undefined)[],
  hash: string | undefined,
): Standing {
  const own = attestations.filter((entry) => entry.kind === kind && [subject].flat().includes(entry.subject));
  const attested = own.findLast((entry) => entry.hash === hash);
  return attested ? { attested } : { lapsed: own.at(-1) };
}

export const inWords = ({ verdict, observed }: Attestation): string => `${verdict}: ${observed}`;

export const lapseFindings = (lapsed: Attestation | undefined, file?: string): Finding[] =>
  lapsed
    ? [
        {
          rule: 'verdict-lapsed',
          severity: 'note',
          file,
          message: `The verdict "${inWords(lapsed)}" has lapsed: what it judged has changed.`,
          fix: 'Look again, then record-verdict.',
        },
      ]
    : [];

/** `measured` is the fault that was measured, if any. An overruled one stays visible. */
export function verdictFindings(attested: Attestation, file: string, measured?: string): Finding[] {
  if (attested.verdict !== 'pass')
    return [
      { rule: 'attested-fault', severity: 'error', file, message: `${basename(file)} was judged ${inWords(attested)}` },
    ];
  return measured
    ? [
        {
          rule: 'overruled',
          severity: 'note',
          file,
          message: `Measured: ${measured}. Overruled by a recorded verdict, ${inWords(attested)}`,
        },
      ]
    : [];
}
