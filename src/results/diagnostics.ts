export interface Diagnostic {
  severity: 'error' | 'warning';
  message: string;
  file?: string;
  line?: number;
  column?: number;
}

const PATH = String.raw`(?<file>(?:[A-Za-z]:)?[^\s:][^:]*?\.\w+)`;
const LEVEL = String.raw`(?:fatal )?(?<level>error|warning)`;

/** One-line diagnostics. With no `level` group a match is an error. */
const LOCATED = [
  // tsc
  String.raw`^\s*${PATH}\((?<line>\d+),(?<column>\d+)\): ${LEVEL} (?<message>.+)`,
  String.raw`^\s*${PATH}:(?<line>\d+):(?<column>\d+) - ${LEVEL} (?<message>.+)`,
  // clang, gcc, swiftc, javac, esbuild, rustc's short form; then the same through xcpretty or xcbeautify
  String.raw`^\s*${PATH}:(?<line>\d+)(?::(?<column>\d+))?: ${LEVEL}(?:\[\w+\])?: (?<message>.+)`,
  String.raw`^(?:❌|\[x\])\s+${PATH}:(?<line>\d+):(?<column>\d+): (?<message>.+)`,
  // Maven, Kotlin, Go
  String.raw`^\[${LEVEL}\] ${PATH}:\[(?<line>\d+),(?<column>\d+)\] (?<message>.+)`,
  String.raw`^(?<level>[ew]): (?:file://)?${PATH}:(?<line>\d+):(?<column>\d+):? (?<message>.+)`,
  String.raw`^(?:vet: )?(?<file>[^\s:][^:]*\.go):(?<line>\d+):(?<column>\d+): (?<message>.+)`,
  // Rollup, Make, and Xcode's errors about a whole file
  String.raw`^(?:\[[\w:-]+\] )?${PATH} \((?<line>\d+):(?<column>\d+)\): (?<message>.+)`,
  String.raw`^(?<file>(?:GNU)?[Mm]akefile):(?<line>\d+): \*\*\* (?<message>.+)`,
  String.raw`^(?<file>/[^:]+|[^:]+\.xc(?:odeproj|workspace|assets)): ${LEVEL}: (?<message>.+)`,
].map((source) => new RegExp(source, 'i'));

const UNLOCATED = [
  /^\s*(?:(?:xcodebuild|clang|swiftc?|swift-frontend|ld|cc1?|gcc|collect2|go|<unknown>:0): )?(?:fatal )?(?<level>error|warning)(?:\[\w+\]| TS\d+)?: (?<message>.+)/,
  /^(?:✘|X|▲) \[(?<level>ERROR|WARNING)\] (?<message>.+)/,
  /^(?<message>\[(?:[A-Z_]{5,}_[A-Z_]+|vite[\w:-]*)\]:? .*(?:rror|ailed|not |nexpected|xpected).*)/,
  /^(?<message>(?:\w*Error(?: \[\w+\])?|Type error|Module not found|Code ?Sign(?:ing)? [Ee]rror): .+)/,
  /^(?<message>(?:ld: (?!warning|symbol\(s\))|go: .*(?:cannot|no |not |invalid|unknown)|make.*No rule to make).+)/,
  /^\s*⨯ (?<message>.+)/,
  /(?<message>undefined reference to .+)/,
  /^(?:\/bin\/)?(?:ba)?sh: (?:(?:line )?\d+: )?(?<message>.+not found)/,
];

/** A line that gives only a place, for the message just before or after it. */
const PLACES = [
  String.raw`^\s*(?:-->|╭─\[|,-\[|file:|at (?:file://)?(?=/))\s*${PATH}:(?<line>\d+):(?<column>\d+)`,
  String.raw`^\s*(?:file://)?${PATH}:(?<line>\d+)(?::(?<column>\d+))?:?$`,
  String.raw`^ERROR in ${PATH}(?:[ :](?<line>\d+):(?<column>\d+))?`,
  String.raw`^\s*File "(?<file>[^"]+)", line (?<line>\d+)`,
].map((source) => new RegExp(source));

function groupsOf(patterns: RegExp[], text: string): Record<string, string | undefined> | undefined {
  for (const pattern of patterns) {
    const groups = pattern.exec(text)?.groups;
    if (groups) return groups;
  }
  return undefined;
}

const placeFrom = ({
  file,
  line,
  column,
}: Record<string, string | undefined>): Pick<Diagnostic, 'file' | 'line' | 'column'> => ({
  file,
  line: line ? Number(line) : undefined,
  column: column ? Number(column) : undefined,
});

export function diagnosticIn(text: string): Diagnostic | undefined {
  const groups = groupsOf(LOCATED, text) ?? groupsOf(UNLOCATED, text);
  return (
    groups && {
      severity: /^w/i.test(groups.level ?? '') ? 'warning' : 'error',
      message: groups.message?.trim() ?? '',
      ...placeFrom(groups),
    }
  );
}

export function placeIn(text: string): Pick<Diagnostic, 'file' | 'line' | 'column'> | undefined {
  const groups = groupsOf(PLACES, text);
  return groups && !/node_modules|^node:/.test(groups.file ?? '') ? placeFrom(groups) : undefined;
}
