import { auditScreenshots } from './audit-screenshots.js';
import { auditTests } from './audit-tests.js';
import { buildApp } from './build-app.js';
import { captureScreens } from './capture-screens.js';
import { collectEvidence } from './collect-evidence.js';
import { compareMocks } from './compare-mocks.js';
import { coverageTable } from './coverage-table.js';
import { downgradeJourney } from './downgrade-journey.js';
import { runUiTests } from './run-ui-tests.js';
import { waitForRun } from './wait-for-run.js';

export const tools = [
  collectEvidence,
  buildApp,
  runUiTests,
  waitForRun,
  auditScreenshots,
  auditTests,
  coverageTable,
  downgradeJourney,
  captureScreens,
  compareMocks,
];
