import { alertDismissalTest } from './alert-dismissal-test.js';
import { alwaysTrue } from './always-true.js';
import { appNotRun } from './app-not-run.js';
import { changeOnly } from './change-only.js';
import { commentedOutTest } from './commented-out-test.js';
import { disabledTest } from './disabled-test.js';
import { earlyExit } from './early-exit.js';
import { eitherOutcome } from './either-outcome.js';
import { emptyLoop } from './empty-loop.js';
import { existenceOnly } from './existence-only.js';
import { fixedSleep } from './fixed-sleep.js';
import { focusedTest } from './focused-test.js';
import { fullScreenScreenshot } from './full-screen-screenshot.js';
import { guardedAssertions } from './guarded-assertions.js';
import { indexLocator } from './index-locator.js';
import { interruptionMonitor } from './interruption-monitor.js';
import { labelLocator } from './label-locator.js';
import { longTimeout } from './long-timeout.js';
import { missingAwait } from './missing-await.js';
import { navigationWithoutWait } from './navigation-without-wait.js';
import { noAssertion } from './no-assertion.js';
import { noCrashOnly } from './no-crash-only.js';
import { noProgressScreenshots } from './no-progress-screenshots.js';
import { optionalAssertion } from './optional-assertion.js';
import { repeatedLocator } from './repeated-locator.js';
import type { Rule } from './rule.js';
import { swallowedFailure } from './swallowed-failure.js';
import { swipeOnApp } from './swipe-on-app.js';
import { unboundedScroll } from './unbounded-scroll.js';
import { uncheckedAction } from './unchecked-action.js';
import { unfinishedDialog } from './unfinished-dialog.js';

/** The most telling first, which is the order of findings of one severity. */
export const TEST_RULES: Rule[] = [
  alwaysTrue,
  eitherOutcome,
  swallowedFailure,
  guardedAssertions,
  earlyExit,
  emptyLoop,
  noAssertion,
  uncheckedAction,
  appNotRun,
  optionalAssertion,
  existenceOnly,
  changeOnly,
  noCrashOnly,
  unfinishedDialog,
  missingAwait,
  focusedTest,
  disabledTest,
  commentedOutTest,
  unboundedScroll,
  swipeOnApp,
  fullScreenScreenshot,
  interruptionMonitor,
  alertDismissalTest,
  navigationWithoutWait,
  fixedSleep,
  longTimeout,
  noProgressScreenshots,
  indexLocator,
  labelLocator,
  repeatedLocator,
];
