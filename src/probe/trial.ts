import type { Probe } from '../../schemas/probe.js';
import type { Lab, Observation, Observed, Target } from './model.js';

export type Finding = Pick<Probe, 'outcome' | 'note' | 'trials'>;

const isSameTest = (a: Observed, b: Observed): boolean =>
  a.runner === b.runner &&
  a.file === b.file &&
  a.line === b.line &&
  (a.title === b.title || (a.line === undefined && !a.file?.endsWith('.swift')));
const failureIn = ({ tests }: Observation): Observed | undefined => tests.find(({ passed }) => !passed);

/** Empties one function and decides what that shows. A failure counts only if it comes again under the project's own timeouts. */
export async function tryMutant(lab: Lab, target: Target, baseline: Observed[]): Promise<Finding> {
  const none = (outcome: Probe['outcome'], note?: string): Finding => ({ outcome, note, trials: [] });
  const reaching = baseline.filter(({ hits }) => hits.has(target.id));
  const doesNotCompile = none('invalid', 'the code does not compile with it emptied');
  if (lab.uncompilable.has(target.id)) return doesNotCompile;
  if (reaching.length === 0) return none('not-reached');

  const first = await lab.run(target, reaching, false);
  if (lab.uncompilable.has(target.id)) return doesNotCompile;
  const failed = failureIn(first);
  const stopsApp = none('invalid', 'with it emptied the app does not start, which says nothing about any one feature');
  if (first.broken && !failed)
    return first.tests.length === 0 || first.tests.some(({ hits }) => hits.size > 0)
      ? { ...stopsApp, note: `${stopsApp.note} (${first.broken.split('\n')[0]})` }
      : none('invalid', first.broken);
  if (failed && first.failedToStart && failed.hits.get(target.id)?.atStartup) return stopsApp;

  const final = failed ? await lab.run(target, reaching, true) : first;
  const confirmed = failureIn(final);
  if (final.broken && !confirmed) return none('invalid', final.broken);
  if (failed && confirmed && (!isSameTest(failed, confirmed) || !confirmed.hits.has(target.id)))
    return none('invalid', 'its tests failed in ways that do not repeat, or before it ran: they are flaky');
  // With no report from the emptied function, a pass may be of other code.
  const witnessed = final.tests.filter(({ hits }) => hits.has(target.id));
  if (witnessed.length === 0) return none('not-reached', 'it did not run once it was emptied');
  const trials = witnessed.map((test) => ({
    file: test.file,
    title: test.title,
    passed: test.passed,
    failedAt: test.failedAt,
    ...reaching.find((before) => isSameTest(before, test))?.hits.get(target.id),
  }));
  return {
    outcome: confirmed ? 'caught' : 'survived',
    trials,
    note:
      failed && !confirmed
        ? 'a test failed once and passed on a second run, so it is flaky or was only slower'
        : undefined,
  };
}
