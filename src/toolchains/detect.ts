import { posix } from 'node:path';
import type { Project } from '../project/project.js';
import { groupBy, unique, uniqueBy } from '../support/lists.js';
import { refuse } from '../support/refusal.js';
import { cargo } from './cargo.js';
import { configuredToolchain } from './configured.js';
import { go } from './go.js';
import { gradle, maven } from './jvm.js';
import { make } from './make.js';
import { node } from './node.js';
import { pytest } from './pytest.js';
import { swiftPackage } from './swift-package.js';
import type { Detector, Toolchain } from './toolchain.js';
import { xcode } from './xcode.js';

const DETECTORS: Detector[] = [node, xcode, swiftPackage, cargo, go, gradle, maven, pytest, make];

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
  return uniqueBy(
    found.sort((a, b) => depth(a) - depth(b) || Number(Boolean(a.secondary)) - Number(Boolean(b.secondary))),
    labelOf,
  );
}

/** The ones to choose among: a toolchain at the root speaks for the folders below it, and a wrapper yields to a real one. */
function candidatesAmong(found: Toolchain[]): Toolchain[] {
  const byRank = groupBy(found, ({ folder, secondary }) => (secondary ? 2 : 0) + (folder === '.' ? 0 : 1));
  const [root, below] = [byRank.get(0), byRank.get(1) ?? []];
  if (!root) return below.length > 0 ? below : (byRank.get(2) ?? byRank.get(3) ?? []);
  const family = ({ name }: Toolchain): string =>
    name.replace(/^(pnpm|yarn|bun)$/, 'npm').replace('swift', 'xcodebuild');
  const speaksFor = (outer: Toolchain, inner: Toolchain): boolean =>
    family(outer) === family(inner) && (family(outer) !== 'npm' || outer.coversFolders === true);
  return [...root, ...below.filter((inner) => !root.some((outer) => speaksFor(outer, inner)))];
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
