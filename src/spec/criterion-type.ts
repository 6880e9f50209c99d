import type { Criterion } from './model.js';

export const CRITERION_TYPES = ['Visual', 'Behavior', 'State', 'Data'] as const;
type CriterionType = (typeof CRITERION_TYPES)[number];

const CUES: [CriterionType, RegExp][] = [
  [
    'State',
    /\b(disabled|enabled|hidden|greyed|grayed|read-?only|is (selected|checked|focused)|(empty|loading|error) state)\b/i,
  ],
  [
    'Data',
    /\b(persist\w*|stored|surviv\w+|reload\w*|restart\w*|relaunch\w*|count|total|number of|sorted|calculat\w+|values?|timestamps?)\b/i,
  ],
  [
    'Behavior',
    /\b(click|tap|press|typ(e|ing)|drag|drop|swip|select|choos|submit|sav(e|ing)|enter|open|delet|creat|search|pinning|edit)\w*|\b(user can|when)\b/i,
  ],
  [
    'Visual',
    /\b(shows?|displays?|appears?|visible|colou?rs?|font|icon|layout|align\w*|dark|theme|width|px|badge|highlight\w*)\b/i,
  ],
];

/** How a criterion is best verified: the spec's own word for it, else a guess from its wording. */
export function typeOf({ type, text }: Pick<Criterion, 'type' | 'text'>): CriterionType {
  const given = CRITERION_TYPES.find(
    (name) => name.toLowerCase() === type?.toLowerCase().replace('behaviour', 'behavior'),
  );
  return given ?? CUES.find(([, cue]) => cue.test(text))?.[0] ?? 'Behavior';
}
