import { z } from 'zod';

/** A function that can be emptied. */
export interface Target {
  /** Its number among all targets of one probe. */
  id: number;
  file: string;
  name: string;
  line: number;
  /** Of its source. */
  hash: string;
}

/** What one test did under one mutant. A runner that tells no more than its exit code is one test with no file. */
export const trialSchema = z.object({
  file: z.string().optional(),
  title: z.string(),
  passed: z.boolean(),
  /** The line of the test's file at which it failed. */
  failedAt: z.number().optional(),
  /** The lines of the test's file during which the function ran unchanged; absent if that is not known. */
  reachedAt: z.array(z.number()).optional(),
  /** It ran as the app loaded, before any interaction. */
  atStartup: z.boolean().optional(),
});
export type Trial = z.infer<typeof trialSchema>;

export const probeSchema = z.object({
  file: z.string(),
  function: z.string(),
  line: z.number(),
  outcome: z.enum(['caught', 'survived', 'not-reached', 'invalid']),
  note: z.string().optional(),
  trials: z.array(trialSchema),
  /** The journeys whose tests were run; none for a plain project. */
  journeys: z.array(z.string()),
  /** It stays valid while the function, and these files, keep their hashes. */
  functionHash: z.string(),
  fileHashes: z.record(z.string(), z.string()),
});
export type Probe = z.infer<typeof probeSchema>;

export interface Observed extends Pick<Trial, 'file' | 'title' | 'passed' | 'failedAt'> {
  /** Which runner ran it, and its line, for running it again. */
  runner: string;
  line?: number;
  /** By target id. */
  hits: Map<number, Pick<Trial, 'reachedAt' | 'atStartup'>>;
}

export interface Observation {
  tests: Observed[];
  /** Why the tests could not run at all. */
  broken?: string;
  /** The page threw or stayed blank as it loaded. */
  failedToStart?: boolean;
}

/** A copy of the project in which mutants can be tried. */
export interface Lab {
  /** Runs every test with no mutant, noting which functions each reaches. */
  baseline: () => Promise<Observation>;
  /** Runs these tests with one function emptied, or none. `patient` keeps the project's own timeouts. */
  run: (target: Target | undefined, tests: Observed[], patient: boolean) => Promise<Observation>;
  /** Targets that cannot be tried, as the code does not compile with them. */
  uncompilable: Set<number>;
  close: () => Promise<void>;
}
