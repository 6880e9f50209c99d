import { basename, join } from 'node:path';
import { z } from 'zod';
import { isFile, namesIn, readJson, readText } from '../project/read.js';
import { unique } from '../support/lists.js';
import { refuse } from '../support/refusal.js';

// Which test targets a project has, and which of them a scheme can run.

const planSchema = z.object({
  testTargets: z
    .array(z.object({ enabled: z.boolean().optional(), target: z.object({ name: z.string() }) }))
    .default([]),
});

export interface TestPlan {
  /** Undefined for a scheme that lists its tests itself. */
  name?: string;
  targets: string[];
}

/** The project's test bundles, by the product references in its project.pbxproj. */
export function testTargets(folder: string): string[] {
  const texts = namesIn(folder)
    .map((name) => join(folder, name, 'project.pbxproj'))
    .filter(isFile)
    .map((path) => readText(path, 1 << 27));
  return unique(
    texts.flatMap((text) => [...text.matchAll(/path = "?([^";\n]+)\.xctest"?;/g)].map(([, name = '']) => name)),
  );
}

function readPlan(folder: string, reference: string): TestPlan {
  const path = join(folder, reference.replaceAll('&amp;', '&'));
  const plan =
    readJson(path, planSchema) ?? refuse(`The scheme's test plan ${reference} is missing, or is no test plan.`);
  const enabled = plan.testTargets.filter((entry) => entry.enabled !== false);
  return { name: basename(path, '.xctestplan'), targets: enabled.map(({ target }) => target.name) };
}

/** What a scheme can test, its default first. xcodebuild refuses `-only-testing` for any other target. */
export function plansOf(folder: string, scheme: string): [TestPlan, ...TestPlan[]] {
  const [text] = namesIn(folder)
    .map((name) => join(folder, name, 'xcshareddata/xcschemes', `${scheme}.xcscheme`))
    .filter(isFile)
    .map((path) => readText(path));
  const isDefault = (element: string): number => Number(/\bdefault\s*=\s*"YES"/.test(element));
  const references = (text?.match(/<TestPlanReference\b[^>]*>/g) ?? []).sort((a, b) => isDefault(b) - isDefault(a));
  const [first, ...others] = references.map((element) =>
    readPlan(folder, /"container:([^"]+)"/.exec(element)?.[1] ?? ''),
  );
  if (first) return [first, ...others];
  const testables = text?.match(/<TestableReference\b(?![^>]*skipped\s*=\s*"YES")[^]*?<\/TestableReference>/g) ?? [];
  const listed = text?.includes('<TestableReference') ? testables.join('') : text;
  const isListed = (name: string): boolean =>
    !text?.includes('<Testables>') || Boolean(listed?.includes(`"${name}.xctest"`));
  return [{ targets: testTargets(folder).filter(isListed) }];
}
