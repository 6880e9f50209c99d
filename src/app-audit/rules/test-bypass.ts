import { findAll } from '../../syntax/walk.js';
import { hitIn, sourceOf, type SourceRule } from '../rule.js';
import { isForDevelopers } from '../shipped.js';

const KNOWS_OF_TESTS = [
  /(arguments|environment)\b[^]*["'][^"']*(ui-?_?test|xctest|testing|e2e|bypass|skip-?_?(auth|login)|fake|mock|simulate)/i,
  /(NODE_ENV|MODE)\s*===?\s*['"]test|env\.\w*(E2E|TEST_MODE|PLAYWRIGHT|CYPRESS|BYPASS|SKIP_(AUTH|LOGIN)|USE_(MOCK|FAKE))|window\W+(as any\W+)?(Cypress|__\w*(TEST|E2E|playwright))|navigator\.webdriver/i,
  /\b(is(Running)?(UI|E2E)?Test(ing|Mode|s)?|testMode|bypass(Auth|Login|Payment|Permission)\w*|skipAuth\w*)\b/,
];

export const testBypass: SourceRule = {
  name: 'test-bypass',
  severity: 'warning',
  about: 'Shipped code behaves differently when it is being tested.',
  checkModule: (module) =>
    findAll(module.body, (node) => node.kind === 'if' || node.kind === 'conditional')
      .filter(
        ({ test }) =>
          KNOWS_OF_TESTS.some((sign) => sign.test(sourceOf(module, test))) && !isForDevelopers(module, test),
      )
      .map(({ test }) =>
        hitIn(
          module,
          test,
          'The app takes another path under test, so the tests do not exercise what users get, and the switch ships to them.',
          'Remove the switch, or keep it out of release builds (#if DEBUG).',
        ),
      ),
};
