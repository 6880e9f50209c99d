import { TEST_RULES } from '../test-audit/rules/index.js';
import { SINCE_RULES } from '../test-audit/since.js';
import { SOURCE_RULES } from '../app-audit/rules/index.js';
import type { RuleInfo } from '../findings/policy.js';

/** Every rule whose severity config may set. */
export const CONFIGURABLE_RULES: RuleInfo[] = [...TEST_RULES, ...SINCE_RULES, ...SOURCE_RULES];
