import type { Config } from '../../../schemas/config.js';
import type { Severity } from '../../../schemas/finding.js';
import type { RuleInfo } from '../../findings/policy.js';
import { groupBy } from '../../support/lists.js';
import { textAt, type Place } from '../../syntax/syntax.js';
import type { Assertion, Event, Test, TestFile } from '../model.js';
import { pathsOf, type Bypass } from '../paths.js';

export interface Hit {
  at: Place;
  /** Why it is a fault. */
  message: string;
  /** A rewrite. */
  fix: string;
  /** Lower than its rule's, where the test as a whole is sound or the fault is open to argument. */
  severity?: Severity;
  /** The calls that lead to it. */
  via?: Place[];
}

/** A rule looks at each test that will run, or at the audited files as a whole. */
export interface Rule extends RuleInfo {
  /** It concerns how a journey shows its work, and other tests are not held to it. */
  isForJourneys?: boolean;
  checkTest?: (test: Test, config: Config['audit']) => Hit[];
  checkFiles?: (files: TestFile[]) => Hit[];
}

export const hitAt = ({ at, via }: Event, message: string, fix: string): Hit => ({ at, via, message, fix });

export const isSwiftTest = (test: Test): boolean => test.at.module.language === 'swift';

/** A test of types, which the compiler checks. */
export function checksTypes(test: Test): boolean {
  const text = textAt(test.at);
  return (
    /\b(expectTypeOf|assertType|satisfies|Expect<|Equal<|IsExact<)|: \w+<[^=]*> = true\b|\)\s*\.type\./.test(text) ||
    /(^|[/._-])types?(\.|[._-]\w+\.)(test|spec)\.\w*ts|\.test-d\./.test(test.at.module.file) ||
    (text.includes('@ts-expect-error') &&
      /\b(types?|typed|ts|typescript|compiles?|infers?)\b/i.test(test.path.join(' ')))
  );
}

/** What lets assertions be missed, each cause once with the assertions that it affects. */
export function bypassesOf(
  test: Test,
  ...reasons: Bypass['reason'][]
): { cause: Event; reason: Bypass['reason']; assertions: Assertion[] }[] {
  const entries = [...pathsOf(test).bypassed].filter(([, { reason }]) => reasons.includes(reason));
  return [...groupBy(entries, ([, { cause }]) => cause).values()].map((list) => ({
    ...list[0][1],
    assertions: list.map(([assertion]) => assertion),
  }));
}

/** As `bypassesOf`, only where they leave a path to green with no real assertion on it. */
export const escapesOf: typeof bypassesOf = (test, ...reasons) => {
  const { sure, unavoidable } = pathsOf(test);
  return sure.size > 0 || unavoidable.size > 0 || checksTypes(test) ? [] : bypassesOf(test, ...reasons);
};
