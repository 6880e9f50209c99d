import { stemmer } from 'stemmer';
import { spaced } from '../../support/words.js';
import { textAt } from '../../syntax/syntax.js';
import { unknownsOf } from '../logic.js';
import { natureOf, wordsOf } from '../meaning.js';
import { eventsOf, flatten, type Assertion, type Event, type Test } from '../model.js';
import { pathsOf } from '../paths.js';
import { chainOf, everyPart, timelessKey, type Value } from '../values.js';

// What a test is about, from its title, and whether the rest of it proves that.

const PLAIN_WORDS =
  /^(should|when|with|without|that|then|from|into|after|before|test|page|user|work|show|display|visible|element|button|true|false|count|text|data|have|does|their|expect)$/;
const SHORTEST_TELLING_WORD = 3;

export const stemsIn = (text: string): string[] =>
  spaced(text)
    .split(' ')
    .filter((word) => word.length >= SHORTEST_TELLING_WORD && !PLAIN_WORDS.test(word))
    .map(stemmer);

export const isNamedInTitle = (test: Test, value: Value): boolean => {
  const title = stemsIn(test.title);
  return stemsIn(wordsOf(value)).some((stem) => title.includes(stem));
};

const MUST_NOT_BREAK =
  /\b((not|n t|never|without|no) (\w+ ){0,2}(throw|crash|error|fail|reject|hang|leak|deadlock|block|break|warn|panic|blow|trap|rais|exception|infinite|loop|overflow|race)\w*|smoke|performance|perf|benchmark|stress)\b/;
const IS_A_CHORE = /\b(launch|setup|set up|cleanup|teardown)\b/;
/** In a unit test, these name an input that must be borne, or a call that must compile. */
const MUST_BE_BORNE =
  /^can |\b(compiles?|statically|conform\w*|types?|typed|typing|infers?|concurren\w+|thread safe\w*|gracefully|safe(ly)?|no ?op|tolerates?|survives?|swallows?|accepts?|allows?|non ?existent|renders?|supports?|existential|main actor|sendable|handles? (missing|empty|null|nil|undefined)|compat\w*|on empty|twice|idempotent|can be \w+ed|example|api|docs?)\b/;

const STATES_A_RESULT =
  /\b((should |must )?(return|set|add|update|call|emit|use|contain|create|remove|delete|save|store|send|show|display|clear|reset|sort|filter|find|compute|calculate|convert|format|initiali[sz]e|preserve|restore|reject|prevent|increment|generate|produce|appl(y|ie)|map|log|write|load|open|close|start|stop)(s|(?<=(should|must) \w+)))\b/;

/** Its title asks only that the code runs, so having no assertion may be all that it needs. */
export function onlyMustSurvive(test: Test): boolean {
  const title = spaced(`${test.path.at(-1)} ${test.title}`);
  if (MUST_NOT_BREAK.test(title) || (IS_A_CHORE.test(title) && !STATES_A_RESULT.test(title))) return true;
  return (
    eventsOf(test.events, 'action').length === 0 && MUST_BE_BORNE.test(`${title} ${spaced(test.path.at(-2) ?? '')}`)
  );
}

/** The real assertions that come after the action which this event follows, in its step. */
export function provedAfter(test: Test, event: Event): Assertion[] {
  const step = eventsOf(test.events, 'step').findLast(({ body }) => flatten(body).includes(event));
  const events = flatten(step?.body ?? test.events);
  const action = events.slice(0, events.indexOf(event)).findLastIndex(({ kind }) => kind === 'action');
  const { sure } = pathsOf(test);
  return events.slice(action + 1).filter((other): other is Assertion => other.kind === 'assertion' && sure.has(other));
}

/** A unit test that only calls code claims that it does not throw. That is a lie where its title promises more. */
export function promisesResult(test: Test): boolean {
  if (onlyMustSurvive(test)) return false;
  const isEmpty = /\{\s*(\/\/.*\s*)*\}\s*\)?;?$/.test(textAt(test.at)) && !/\{[^]*\{/.test(textAt(test.at));
  return isUiTest(test) || isEmpty || STATES_A_RESULT.test(spaced(`${test.path.at(-1)} ${test.title}`));
}

export const isUiTest = (test: Test): boolean =>
  eventsOf(test.events, 'action').length > 0 || /@playwright|XCUIApplication|\bcy\.\w+\(/.test(test.at.module.text);

/** In a unit test's loop, a condition or an inner loop picks the cases that a claim is about. */
export const picksCases = (test: Test, event: Event): boolean =>
  !isUiTest(test) && eventsOf(test.events, 'loop').some(({ body }) => flatten(body).includes(event));

const NAMES_A_CAPABILITY = /\b(supports?|supported|version|capabilit\w+|installed)\b/;

/** As `isPostgres(database.driver)`, where set-up opened the database. */
function asksOfFixture(test: Test, value: Value): boolean {
  if (value.kind !== 'term') return false;
  const isGiven = (part: Value): boolean =>
    test.fixtures?.has(timelessKey(part)) || (part.kind === 'term' && part.origin === 'ambient' && !part.args);
  if (!value.args) return value.origin === 'ambient';
  return /^is[A-Z]/.test(value.name) && value.args.length > 0 && value.args.every(isGiven);
}

/** Whether a condition is on what the app did, and not on a fixture, the machine or the test's own data. */
export function dependsOnApp(test: Test, condition: Value): boolean {
  if (natureOf(condition) === 'screen') return true;
  const terms = everyPart(condition).filter((part) => part.kind === 'term');
  if (terms.some(({ name, label = '' }) => NAMES_A_CAPABILITY.test(spaced(`${name} ${label}`)))) return false;
  if (unknownsOf(condition).every((value) => asksOfFixture(test, value))) return false;
  if (isUiTest(test)) return terms.some(({ args, origin }) => args !== undefined || origin === 'local');
  return (
    unknownsOf(condition).some((value) =>
      chainOf(value).some(({ origin, args }) => origin === 'app' && args !== undefined),
    ) || terms.some(({ origin, args, name }) => args !== undefined && (origin === 'app' || name === 'fetch'))
  );
}
