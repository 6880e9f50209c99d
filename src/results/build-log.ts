import type { Finding } from '../../schemas/finding.js';
import { detached } from '../project/log-lines.js';
import { clip } from '../support/words.js';
import { diagnosticIn, placeIn, type Diagnostic } from './diagnostics.js';

const FAILED =
  /^\*\* [A-Z -]+ (FAILED|INTERRUPTED) \*\*|BUILD FAIL(ED|URE)|^npm (ERR!|error) |ELIFECYCLE|^error Command failed|^g?make(\[\d+\])?: \*\*\*|^error during build|^Failed to compile|^Error occurred prerendering|^Export encountered|^Testing failed:|Build failed (in|with)/;
const SUCCEEDED =
  /^\*\* (BUILD|ARCHIVE|TEST( BUILD| EXECUTE)?) SUCCEEDED \*\*|BUILD SUCCESS|^Build (of .* )?complete!|Build Succeeded|^\s*Finished .*target\(s\)|built in [\d.]+ ?m?s|[Cc]ompiled successfully/;
const TEST_RAN = /^Test [cC]ase '.+' (passed|failed)|Test run with \d+ tests? /;
const TESTING_FAILED = /^(\*\* TEST( EXECUTE)? FAILED \*\*|Testing failed:)/;
/** Lines that only repeat that something failed; shown when nothing says what. */
const ECHO =
  /^(could not compile|aborting due to|(link|linker|compile|emit-module) command failed|ld returned|fatalError$|Build failed|Transform failed|Command .* failed|.*generated \d+ warning|Testing cancelled|script ".*" exited)/;
// Cheap test that spares most lines of a huge log the full patterns.
const WORTH_READING =
  /⨯|rror|ERROR|arning|WARNING|fail|FAIL|SUCCE|ucce|omplete|Finished|built in|INTERRUPTED|ERR!|ELIFE|:\d+|referenced from|symbol|undefined ref|\*\*\*|not found|^(ld|go): |^\[|^\s*File "/;
const MOST_KEPT = 5000;

const KINDS: [rule: string, sign: RegExp, fix: string][] = [
  [
    'signing-error',
    /provisioning profile|code ?sign|signing (certificate|for)|development team|No (profiles|account) for|entitlement/i,
    'Signing is not set up for this build. Choose a team under Signing & Capabilities, or build for a simulator, which needs none.',
  ],
  [
    'link-error',
    /undefined (symbol|reference)|duplicate symbol|^ld: |link(er)? command failed|(library|framework) .*not found/i,
    'The code compiled, but the linker lacks a definition or has two. Check that the file or library defining it is in this target, once.',
  ],
  [
    'destination-error',
    /destination|Unable to find a device|no available devices/i,
    'Set xcode.destination in proofloop.config.json to one listed by `xcodebuild -showdestinations`.',
  ],
];

/** Reads any toolchain's build output a line at a time, keeping each distinct error once. */
export class BuildLog {
  failed = false;
  succeeded = false;
  /** Every failure came after tests had run, which xcodebuild allows only once the build is through. */
  onlyTestsFailed = false;
  private testsRan = false;
  private readonly found = { error: new Map<string, Diagnostic>(), warning: new Map<string, Diagnostic>() };
  private readonly echoes = new Set<string>();
  /** A message whose place may be on one of the next lines. */
  private pending?: { diagnostic: Diagnostic; linesLeft: number };
  private recentPlace?: { place: Partial<Diagnostic>; linesLeft: number };
  private inSummary = false;

  read(whole: string): void {
    if (this.pending && this.pending.linesLeft-- === 0) this.flush();
    if (this.recentPlace && this.recentPlace.linesLeft-- === 0) this.recentPlace = undefined;
    if (this.inSummary && /^\s+\S/.test(whole))
      return void (this.echoes.size < 10 && !whole.endsWith(':') && this.echoes.add(detached(clip(whole.trim(), 400))));
    this.inSummary = /^(Testing failed:|The following build commands failed:)/.test(whole);
    if (whole.startsWith('* What went wrong:')) this.inSummary = true;
    const text = whole.slice(0, 1200);
    this.testsRan ||= TEST_RAN.test(text);
    if (!WORTH_READING.test(text)) return;
    if (FAILED.test(text)) {
      this.onlyTestsFailed = (this.onlyTestsFailed || !this.failed) && this.testsRan && TESTING_FAILED.test(text);
      this.failed = true;
    }
    if (text.startsWith('** ')) this.testsRan = false;
    if (SUCCEEDED.test(text)) this.succeeded = true;
    // Swift quotes source under a diagnostic, and XCTest failures look like compiler errors.
    if (/^\s*\d*\s*\||: error: (-\[|\w+\.test\w* : )/.test(text)) return;

    const symbol = /^\s+"?(.+?)"?, referenced from:|^duplicate symbol '?([^' ]+)/.exec(text);
    const diagnostic: Diagnostic | undefined = symbol
      ? { severity: 'error', message: symbol[1] ? `Undefined symbol: ${symbol[1]}` : `Duplicate symbol: ${symbol[2]}` }
      : diagnosticIn(text);
    if (diagnostic) return this.take(diagnostic);
    const place = placeIn(text);
    if (place && this.pending) {
      Object.assign(this.pending.diagnostic, place);
      this.flush();
    } else if (place) this.recentPlace = { place, linesLeft: 5 };
  }

  private take(diagnostic: Diagnostic): void {
    this.flush();
    if (!diagnostic.file && ECHO.test(diagnostic.message)) {
      if (diagnostic.severity === 'error' && this.echoes.size < 10) this.echoes.add(detached(diagnostic.message));
      return;
    }
    const placeComesFirst = /^(\w*Error|Type error|Module not found)\b/.test(diagnostic.message);
    const placed = { ...diagnostic, ...(!diagnostic.file && placeComesFirst && this.recentPlace?.place) };
    this.pending = { diagnostic: placed, linesLeft: 3 };
    if (placed.file) this.flush();
  }

  private flush(): void {
    if (!this.pending) return;
    const { severity, file, line, column } = this.pending.diagnostic;
    const message = clip(this.pending.diagnostic.message.replace(/ \(in target '.*\)$/, ''), 400);
    const key = `${file}:${line}:${column} ${message}`;
    const kept = this.found[severity];
    if (kept.size < MOST_KEPT && !kept.has(key))
      kept.set(detached(key), { severity, line, column, message: detached(message), file: file && detached(file) });
    this.pending = undefined;
  }

  /** Errors, then warnings. */
  findings(): Finding[] {
    this.flush();
    const errors = [...this.found.error.values()];
    const echoes =
      errors.length === 0 && !(this.succeeded && !this.failed)
        ? [...this.echoes].map((message): Diagnostic => ({ severity: 'error', message }))
        : [];
    return [...errors, ...echoes, ...this.found.warning.values()].map(
      ({ severity, message, file, line, column }): Finding => {
        if (severity === 'warning') return { rule: 'build-warning', severity: 'note', message, file, line };
        const [rule, , fix] = (line ? undefined : KINDS.find(([, sign]) => sign.test(message))) ?? [
          line ? 'compile-error' : 'build-error',
        ];
        return { rule, severity, message: column ? `${message} (column ${column})` : message, file, line, fix };
      },
    );
  }
}
