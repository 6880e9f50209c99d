import { spaced } from '../../support/words.js';
import { wordsOf } from '../meaning.js';
import { eventsOf, flatten, siteOf, type Action, type Test } from '../model.js';
import { pathsOf } from '../paths.js';
import { onlyMustSurvive, stemsIn } from './purpose.js';
import type { Rule } from './rule.js';

const DRAGS = /^(dragTo|dragAndDrop|longPressAndDrag|down)$/;
const ABOUT_DRAGGING = /\b(drag|drop|mov|reorder|rearrang)/;
const NO_GESTURE =
  /^(goto|reload|launch|terminate|activate|setViewportSize|emulateMedia|hover|focus|blur|move|scroll\w*)$/;
const VERBS = stemsIn(
  'add apply archive arrow cancel check clear close collapse copy create delete disable dismiss download duplicate edit enable enter escape expand export filter import login logout open pin publish refresh remove rename reset save search select send share sort star submit switch tick toggle undo update upload',
);

const wordsOfAction = ({ name, target, args }: Action): string[] =>
  stemsIn([name, ...[target, ...args].map((value) => (value ? wordsOf(value) : ''))].join(' '));

function isNamedBy(test: Test, action: Action): boolean {
  const title = test.path.at(-1) ?? '';
  if (DRAGS.test(action.name)) return ABOUT_DRAGGING.test(spaced(title));
  const verb = stemsIn(title).find((stem) => VERBS.includes(stem));
  return verb !== undefined && !NO_GESTURE.test(action.name) && wordsOfAction(action).includes(verb);
}

export const uncheckedAction: Rule = {
  name: 'unchecked-action',
  severity: 'error',
  about: 'Nothing is asserted after the action that the test is named for.',
  checkTest(test) {
    const events = flatten(test.events);
    const lastCheck = events.findLastIndex(({ kind }) => kind === 'assertion' || kind === 'fail');
    if (pathsOf(test).sure.size === 0 || eventsOf(test.teardown, 'assertion').length > 0 || onlyMustSurvive(test))
      return [];
    const actions = eventsOf(test.events, 'action');
    const first = actions.find((action) => isNamedBy(test, action));
    if (!first || events.indexOf(first) < lastCheck) return [];
    // A later gesture on something else can only be made if this one worked.
    const later = actions.slice(actions.indexOf(first) + 1).filter(({ name }) => /click|tap|fill|type/i.test(name));
    const isOnlyConfirmed = later.every(
      (action) => isNamedBy(test, action) || /\b(confirm|ok|yes|submit|save)\b/.test(wordsOfAction(action).join(' ')),
    );
    if (!isOnlyConfirmed) return [];
    const message =
      'The test is named for this action, and asserts nothing after it, so it passes when the action does nothing.';
    return [{ at: siteOf(test, first), message, fix: 'Assert what the action brings about.' }];
  },
};
