import { spaced } from '../../support/words.js';
import { wordsOf } from '../meaning.js';
import { eventsOf, type Test } from '../model.js';
import { isSwiftTest, type Rule } from './rule.js';

const CLEARS_THE_WAY =
  /\b(dismiss|accept|handle|allow|close|skip|clear|grant)\w* (all|initial|system|startup|first|launch)\b.*\b(alerts?|permissions?|popups?|dialogs?|prompts?)\b|^(\d+|a+) (dismiss|accept|handle|allow|grant)\w* .*\b(alerts?|permissions?|popups?)\b|^(dismiss|accept|handle) (alerts|permissions|popups)$/;

const tapsAlerts = (test: Test): boolean =>
  eventsOf(test.events, 'action').some(
    ({ target }) => target && /\b(alerts|springboard|allow)\b/.test(wordsOf(target)),
  );

export const alertDismissalTest: Rule = {
  name: 'alert-dismissal-test',
  severity: 'warning',
  about: 'A test exists to dismiss alerts for the others.',
  checkFiles(files) {
    const tests = files.flatMap((file) => file.tests).filter(isSwiftTest);
    return tests
      .filter((test) => tests.length > 1 && CLEARS_THE_WAY.test(spaced(test.title)) && tapsAlerts(test))
      .map(({ at }) => ({
        at,
        message: 'Other tests depend on this one running first; alone, reordered or after its failure, they fail.',
        fix: 'Handle each alert in the test that raises it, or switch prompts off with a launch argument.',
      }));
  },
};
