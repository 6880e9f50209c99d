/** What the runners that a script starts are to do differently. */
export interface HookPlan {
  /** Where reports and the list of calls are written. */
  folder: string;
  /** The file that loads the hook, and the folder of the `node` that loads it too. */
  preload: string;
  shims: string;
  recordingEnv: Record<string, string>;
  /** By UI runner: the only files to run. */
  files?: Record<string, string[]>;
  shard?: { index: number; total: number };
  /** The command writes its own reports, so its runners keep their reporters. */
  hasOwnReports?: boolean;
  busyPorts: number[];
  sparePorts: number[];
  /** Run only Playwright, on these tests. */
  rerun?: Rerun;
}

export interface Rerun {
  /** None stands for all that the script runs. */
  tests: { file: string; line?: number; project?: string }[];
  flags: string[];
  env: Record<string, string>;
}

/** One start of a runner. */
export interface RunnerCall {
  runner: string;
  cwd: string;
  /** As the script gave them. */
  args: string[];
  report?: string;
  hasMovedPort?: boolean;
  /** A narrowed run left it nothing to do. */
  isSkipped?: boolean;
}

export interface Runner {
  name: string;
  /** Matches a command from its program on. */
  command: RegExp;
  /** UI runners are narrowed to a journey's files; unit runners run whole. */
  isUi?: boolean;
  canShard?: boolean;
  /** Of the report that it is made to write. */
  extension?: string;
  /** How to call it where no script does, and what shows that the project uses it. */
  direct?: { words: string[]; config: string; dependency?: string };
  /** The arguments to run it with; undefined if it has nothing to run. */
  adapt: (args: string[], plan: HookPlan, call: RunnerCall) => string[] | undefined;
}

export const CALLS_FILE = 'calls.jsonl';
