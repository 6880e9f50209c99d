import { posix } from 'node:path';
import { groupBy, unique } from '../project/lists.js';
import type { Project } from '../project/project.js';
import { refuse } from '../project/refusal.js';
import { configuredToolchain } from './configured.js';
import { node } from './node.js';
import type { Detector, Toolchain } from './toolchain.js';

const DETECTORS: Detector[] = [node];

const DEEPEST = 3;
const NOT_THE_APP = /(^|\/)(fixtures?|__fixtures__|testdata|examples?|samples?|vendor|third_party|docs?|templates?)\//i;

export const labelOf = ({ name, folder }: Toolchain): string => (folder === '.' ? name : `${name}:${folder}`);

/** Every toolchain in the project, outermost first. */
export function detectToolchains(project: Project, files: string[]): Toolchain[] {
  const entries = unique(files.map((file) => file.replace(/(\.xcodeproj|\.xcworkspace)\/.*/, '$1'))).filter(
    (path) => path.split('/').length <= DEEPEST + 1 && !NOT_THE_APP.test(path),
  );
  const found = DETECTORS.flatMap(({ marker, detect }) =>
    unique(entries.filter((path) => marker.test(posix.basename(path))).map((path) => posix.dirname(path))).flatMap(
      (folder) => detect(project, folder),
    ),
  );
  const depth = ({ folder }: Toolchain): number => (folder === '.' ? 0 : folder.split('/').length);
  return found.sort((a, b) => depth(a) - depth(b));
}

/** The ones to choose among: a toolchain at the root speaks for the folders below it, and a wrapper yields to a real one. */
function candidatesAmong(found: Toolchain[]): Toolchain[] {
  const byRank = groupBy(found, ({ folder, secondary }) => (secondary ? 2 : 0) + (folder === '.' ? 0 : 1));
  const [root, below] = [byRank.get(0), byRank.get(1) ?? []];
  if (!root) return below.length > 0 ? below : (byRank.get(2) ?? byRank.get(3) ?? []);
  const family = ({ name }: Toolchain): string =>
    name.replace(/^(pnpm|yarn|bun)$/, 'npm').replace('swift', 'xcodebuild');
  return [...root, ...below.filter((inner) => !root.some((outer) => family(outer) === family(inner)))];
}

export function chooseToolchain(
  project: Project,
  files: string[],
  purpose: 'build' | 'test',
  asked?: string,
): Toolchain | undefined {
  const configured = asked ? undefined : configuredToolchain(project, purpose);
  if (configured) return configured;
  const found = detectToolchains(project, files);
  const wanted = asked ?? project.config.toolchain;
  const exact = found.filter((toolchain) => labelOf(toolchain) === wanted);
  const fitting = !wanted
    ? candidatesAmong(found)
    : exact.length > 0
      ? exact
      : found.filter(({ name, folder }) => [name, folder, `${name}:${folder}`].includes(wanted));
  const labels = (list: Toolchain[]): string => list.map(labelOf).join(', ') || 'none';
  if (fitting.length > 1)
    refuse(`Several toolchains fit: ${labels(fitting)}. Pass one as "toolchain", or set it in proofloop.config.json.`);
  if (wanted && fitting.length === 0) refuse(`This project has no toolchain "${wanted}". Found: ${labels(found)}.`);
  return fitting[0];
}
