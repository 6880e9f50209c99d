// A Playwright reporter that says which line of each test was running when, and at which line it failed.
/** @import { TestCase, TestError, TestResult, TestStep } from '@playwright/test/reporter' */
module.exports = class {
  /** @type {object[]} */
  tests = [];
  /** @type {string[]} */
  errors = [];

  /** @param {TestError} error */
  onError(error) {
    this.errors.push(error.message ?? String(error.value));
  }

  /** @type {(test: TestCase, result: TestResult) => void} */
  onTestEnd(test, result) {
    const { file, line } = test.location;
    /** @type {(steps: TestStep[]) => TestStep[]} */
    const withInner = (steps) => steps.flatMap((step) => [step, ...withInner(step.steps)]);
    const steps = withInner(result.steps).filter((step) => step.location?.file === file);
    const frame = (result.error?.stack ?? '')
      .split('\n')
      .find((text) => /^\s+at /.test(text) && decodeURI(text.replace(/%(?![\dA-F]{2})/g, '%25')).includes(`${file}:`));
    if (result.status === 'skipped' || result.status === 'interrupted') return;
    this.tests.push({
      file,
      line,
      title: test.title,
      passed: result.status === test.expectedStatus,
      failedAt:
        steps.findLast((step) => step.error)?.location?.line ?? (frame && Number(/:(\d+):\d+\)?$/.exec(frame)?.[1])),
      start: result.startTime.getTime(),
      timeline: steps.map((step) => [step.startTime.getTime(), step.location?.line]),
      slowestMs: Math.max(
        0,
        ...withInner(result.steps)
          .filter((step) => step.category === 'expect' || (step.category === 'pw:api' && step.location))
          .map((step) => step.duration),
      ),
    });
  }

  onEnd() {
    require('node:fs').writeFileSync(
      process.env.PROOFLOOP_PROBE_REPORT ?? '',
      JSON.stringify({ tests: this.tests, errors: this.errors }),
    );
  }
};
