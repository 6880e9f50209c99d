import type { Config } from '../../schemas/config.js';
import type { Finding, Severity } from '../../schemas/finding.js';
import { uniqueBy } from '../support/lists.js';
import { clip, oneLine } from '../support/words.js';

// What audit-tests and audit-source share: severities from config, silencing comments, and each finding once.

export interface RuleInfo {
  name: string;
  severity: Severity;
  /** One sentence, for SARIF. */
  about: string;
}

export interface Silenced {
  rule: string;
  file: string;
  line: number;
  reason: string;
}

export interface Located extends Finding {
  file: string;
  line: number;
  /** Other lines where a comment may silence it, such as the call of the helper that it is in. */
  alsoAt?: { file: string; line: number }[];
}

const DIRECTIVE =
  /(?:\/\/|\/\*|#)\s*proofloop-ignore\b[ \t]*([a-z]+(?:-[a-z]+)+)?[ \t]*(?::|--|—|–)?[ \t]*(.*?)\s*(?:\*\/.*)?$/;

export class Policy {
  readonly silenced: Silenced[] = [];
  private readonly lines = new Map<string, string[]>();
  private readonly decided = new Map<string, Finding | undefined>();
  private readonly usedComments = new Set<string>();

  constructor(
    private readonly config: Config,
    private readonly textOf: (file: string) => string,
  ) {}

  private lineOf(file: string, line: number): string {
    const lines = this.lines.get(file) ?? this.textOf(file).split('\n');
    this.lines.set(file, lines);
    return lines[line - 1] ?? '';
  }

  /** A comment on the finding's line or the one above. Each comment silences one finding. */
  private commentFor({ rule, file, line, alsoAt = [] }: Located): { reason: string } | undefined {
    for (const place of [{ file, line }, ...alsoAt]) {
      for (const number of [place.line, place.line - 1]) {
        const text = this.lineOf(place.file, number);
        const [found, named = rule, reason = ''] = DIRECTIVE.exec(text) ?? [];
        const key = `${place.file}:${number}`;
        if (
          !found ||
          named !== rule ||
          this.usedComments.has(key) ||
          (number < place.line && !/^\s*(\/\/|\/\*|#)/.test(text))
        )
          continue;
        if (reason) this.usedComments.add(key);
        return { reason };
      }
    }
    return undefined;
  }

  /** The finding as it is to be reported, the same object each time it is met; undefined if it is off or silenced. */
  admit(located: Located): Finding | undefined {
    const { alsoAt, ...finding } = located;
    const { rule, file, line } = finding;
    const key = `${rule} ${finding.severity} ${file}:${line} ${alsoAt ? '' : finding.message}`;
    if (this.decided.has(key)) return this.decided.get(key);
    const severity = this.config.audit.rules[rule] ?? finding.severity;
    const comment = severity === 'off' ? undefined : this.commentFor(located);
    if (comment?.reason) this.silenced.push({ rule, file, line, reason: comment.reason });
    const message = comment
      ? `${finding.message} (Its proofloop-ignore comment gives no reason, so it does not count.)`
      : finding.message;
    const admitted =
      severity === 'off' || comment?.reason
        ? undefined
        : {
            ...finding,
            severity,
            message,
            code: clip(oneLine(finding.code ?? this.lineOf(file, line)), 160) || undefined,
          };
    this.decided.set(key, admitted);
    return admitted;
  }

  admitAll(findings: Located[]): Finding[] {
    return uniqueBy(
      findings.flatMap((finding) => this.admit(finding) ?? []),
      (finding) => finding,
    );
  }
}
