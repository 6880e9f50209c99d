import { basename } from 'node:path';
import type { Finding } from '../../schemas/finding.js';
import { groupBy } from '../support/lists.js';
import { listOf } from '../support/words.js';

const FEWEST_GROUPED = 2;
/** A rule that fires in more files than this is told once for all of them. */
const MOST_FILES_APART = 5;

function asOne(group: [Finding, ...Finding[]]): Finding {
  const [first, ...rest] = group;
  if (group.length < FEWEST_GROUPED) return first;
  const places = rest.map((other) =>
    other.file === first.file ? `line ${other.line}` : `${basename(other.file ?? '')}:${other.line}`,
  );
  return { ...first, count: group.length, message: `${first.message} Also at ${listOf(places, 6)}.` };
}

/** Errors stand alone. The warnings or notes of one of `rules` become one finding for each file, with a count. */
export function withRepeatsGrouped(findings: Finding[], isGrouped: (rule: string) => boolean): Finding[] {
  const byRule = groupBy(findings, (finding) =>
    finding.severity !== 'error' && isGrouped(finding.rule) ? `${finding.severity} ${finding.rule}` : finding,
  );
  return [...byRule.values()].flatMap((own) => {
    const byFile = groupBy(own, ({ file }) => file);
    return (byFile.size > MOST_FILES_APART ? [own] : [...byFile.values()]).map(asOne);
  });
}
