import axe from 'axe-core';
import type { Page } from 'playwright-core';
import type { Config } from '../../../schemas/config.js';
import type { Finding } from '../../../schemas/finding.js';
import { refuse } from '../../support/refusal.js';
import { listOf } from '../../support/words.js';

type Settings = Config['capture']['axe'];

/** `rules` may mix rule ids and tags such as wcag2aa. */
export function axeOptions({ rules, skip }: Settings): axe.RunOptions {
  const known = axe.getRules();
  const named = (name: string): string[] => {
    const ids = known.filter(({ ruleId, tags }) => ruleId === name || tags.includes(name)).map(({ ruleId }) => ruleId);
    return ids.length > 0
      ? ids
      : refuse(`capture.axe names "${name}", which is neither a rule nor a tag of axe-core ${axe.version}.`);
  };
  const skipped = skip.flatMap(named);
  if (rules.length > 0)
    return { runOnly: { type: 'rule', values: rules.flatMap(named).filter((id) => !skipped.includes(id)) } };
  return { rules: Object.fromEntries(skipped.map((id) => [id, { enabled: false }])) };
}

export async function accessibilityFindings(page: Page, settings: Settings): Promise<Finding[]> {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(
    ({ exclude, options }) =>
      (Reflect.get(window, 'axe') as typeof axe).run(
        { exclude },
        { ...options, resultTypes: ['violations'], iframes: false },
      ),
    { exclude: settings.exclude, options: axeOptions(settings) },
  );
  return violations.map(({ id, impact, help, nodes }) => ({
    rule: `axe/${id}`,
    severity: impact === 'critical' || impact === 'serious' ? 'warning' : 'note',
    message: `${help} (${impact}): ${listOf(
      nodes.map(({ target }) => target.join(' ')),
      3,
    )}.`,
    fix: nodes[0]?.failureSummary?.split('\n')[1]?.trim(),
  }));
}
