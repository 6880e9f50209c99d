import { spaced } from '../../support/words.js';
import { shareSubject, wordsOf } from '../meaning.js';
import { flatten, siteOf } from '../model.js';
import { finalAssertions, reachOf } from '../reach.js';
import type { Rule } from './rule.js';

const DIALOG = /\b(dialogs?|alertdialog|modal|sheets?|alerts|popovers?|confirm\w*|picker)\b/;
const BACKS_OUT = /\b(cancel\w*|dismiss\w*|clos\w+|escape|esc)\b/;

/** Then opening it is the whole point. */
const ABOUT_THE_DIALOG =
  /\b(not|cannot|open|show|display|appear|present|render|visib|prompt|ask|warn|trigger|dialog|modal|sheet|alert|popover|picker|confirmation|has|have|contain|accessib|ignor|stay|remain|keep)/;

export const unfinishedDialog: Rule = {
  name: 'unfinished-dialog',
  severity: 'warning',
  about: 'The test opens a dialog and never completes its action.',
  checkTest(test) {
    const final = finalAssertions(test);
    const [last] = final.toReversed();
    if (
      !last ||
      BACKS_OUT.test(spaced(test.title)) ||
      ABOUT_THE_DIALOG.test(spaced(test.title)) ||
      reachOf(test) !== 'existence' ||
      !final.some(({ claim }) => DIALOG.test(wordsOf(claim)))
    )
      return [];
    const events = flatten(test.events);
    const actions = events.filter((event) => event.kind === 'action');
    const after = actions.filter((action) => events.indexOf(action) > events.indexOf(last));
    const goesOn = after.some(
      ({ target, args }) => ![target, ...args].some((value) => value && BACKS_OUT.test(wordsOf(value))),
    );
    // A dialog that was there before the last action has been used.
    const lastAction = events.findLastIndex((event, index) => event.kind === 'action' && index < events.indexOf(last));
    const wasOpen = events
      .slice(0, lastAction)
      .some((event) => event.kind === 'assertion' && shareSubject(event.claim, last.claim));
    if (goesOn || wasOpen || !actions.some(({ name }) => /click|tap|press|typeKey/i.test(name))) return [];
    return [
      {
        at: siteOf(test, last),
        message: 'The test stops once the dialog is open, so the action behind it is never tried.',
        fix: "Press the dialog's confirming button, then assert what it did.",
      },
    ];
  },
};
