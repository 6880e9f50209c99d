import { AstBuilder, GherkinClassicTokenMatcher, Parser } from '@cucumber/gherkin';
import { IdGenerator, type GherkinDocument, type Scenario } from '@cucumber/messages';
import { messageOf, refuse } from '../support/refusal.js';
import { clip, oneLine } from '../support/words.js';
import { leadingId, namedRequirement, requirementOf } from './ids.js';
import type { Draft, Reading } from './model.js';

function parse(text: string, name: string): GherkinDocument {
  try {
    return new Parser(new AstBuilder(IdGenerator.incrementing()), new GherkinClassicTokenMatcher()).parse(text);
  } catch (error) {
    return refuse(`${name} is not valid Gherkin: ${clip(oneLine(messageOf(error)), 400)}`);
  }
}

/** Each scenario is a criterion; an outline is one, however many examples it has. */
export function readGherkinCriteria(text: string, name: string): Reading {
  const { feature } = parse(text, name);
  if (!feature) return { drafts: [], uncounted: [] };
  const draftsOf = (title: string, children: readonly { scenario?: Scenario }[]): Draft[] => {
    const requirement = requirementOf(title) ?? namedRequirement(title);
    return children.flatMap(({ scenario }) => {
      if (!scenario) return [];
      const steps = scenario.steps.map((step) => step.keyword + step.text).join(' ');
      const ownId = [...scenario.tags.map((tag) => tag.name.slice(1)), scenario.name].map(leadingId).find(Boolean)?.id;
      return {
        requirement,
        ownId,
        name: scenario.name || undefined,
        text: [scenario.name, steps].filter(Boolean).join(': '),
        line: scenario.location.line,
      };
    });
  };
  const underRules = feature.children.flatMap(({ rule }) => (rule ? draftsOf(rule.name, rule.children) : []));
  return { drafts: [...draftsOf(feature.name, feature.children), ...underRules], uncounted: [] };
}
