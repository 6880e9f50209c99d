import type { Probe } from '../../schemas/probe.js';
import type { Outcome } from '../../schemas/result.js';
import type { Linked } from '../coverage/probes.js';
import type { Context } from '../project/project.js';
import type { Criterion } from '../spec/model.js';
import { listOf } from '../support/words.js';
import type { Lab, Target } from './model.js';
import { planner, readBudget } from './plan.js';
import type { Fields } from './result.js';
import { tryMutant, type Finding } from './trial.js';

interface Campaign {
  targets: Target[];
  /** The caller named them, so those that no test reaches are worth telling. */
  areNamed: boolean;
  links: Linked[];
  criteria: Criterion[];
  budget: ReturnType<typeof readBudget>;
  earlier: (target: Target) => Probe | undefined;
  toProbe: (target: Target, finding: Finding) => Probe;
}

export const stopped = (rule: string, summary: string, fix?: string): Outcome<Fields> => ({
  verdict: 'unverified',
  summary,
  findings: [{ rule, severity: 'error', message: summary, fix }],
  mutants: [],
});

export async function carryOut(
  { progress }: Context,
  lab: Lab,
  { targets, areNamed, links, criteria, budget, earlier, toProbe }: Campaign,
): Promise<Outcome<Fields> | { probes: Probe[]; untried: Target[]; reused: number }> {
  const deadline = Date.now() + budget.seconds * 1000;
  progress('Running the tests unchanged');
  const { tests, broken } = await lab.baseline();
  const red = tests.filter(({ passed }) => !passed).map(({ file, title }) => [file, title].filter(Boolean).join(': '));
  if (broken ?? (red.length > 0 || tests.length === 0))
    return stopped(
      'not-green',
      `Nothing was probed, because the unchanged tests are not green. ${broken ?? (red.length > 0 ? `Failing: ${listOf(red, 3)}.` : 'No test ran.')}`,
      'run-ui-tests shows the details.',
    );

  const isReached = ({ id }: Target): boolean => tests.some(({ hits }) => hits.has(id));
  const chosen =
    areNamed || links.length === 0 || !targets.some(isReached)
      ? targets
      : targets.filter((target) => isReached(target) || lab.uncompilable.has(target.id));
  const probes = chosen.flatMap((target) => earlier(target) ?? []);
  const reused = probes.length;
  let untried = chosen.filter((target) => !earlier(target));
  for (const target of untried.filter((other) => !isReached(other)))
    probes.push(toProbe(target, await tryMutant(lab, target, tests)));
  untried = untried.filter(isReached);

  const next = planner(links, criteria, tests);
  const fresh: Probe[] = [];
  for (
    let target;
    fresh.length < budget.mutants && Date.now() < deadline && (target = next(untried, [...probes, ...fresh]));
  ) {
    progress(`Emptying ${target.name}() in ${target.file} (${fresh.length + 1})`);
    fresh.push(toProbe(target, await tryMutant(lab, target, tests)));
    untried = untried.toSpliced(untried.indexOf(target), 1);
  }
  // Tests that by now fail with no mutant at all have caught nothing.
  const catches = fresh.filter(({ outcome }) => outcome === 'caught');
  const catchers = tests.filter(({ file }) =>
    catches.some(({ trials }) => trials.some((trial) => !trial.passed && trial.file === file)),
  );
  const control = catchers.length > 0 ? await lab.run(undefined, catchers, true) : undefined;
  if (control && (control.broken ?? control.tests.some(({ passed }) => !passed))) {
    for (const probe of catches)
      Object.assign(probe, {
        outcome: 'invalid',
        trials: [],
        note: 'its tests also fail with nothing emptied: they are flaky, or depend on what an earlier run left',
      });
  }
  return { probes: [...probes, ...fresh], untried, reused };
}
