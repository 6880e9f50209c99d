import { TEST_RULES } from '../code/rules/index.js';
import { SINCE_RULES } from '../code/since.js';
import { SOURCE_RULES } from '../source/rules/index.js';
import type { RuleInfo } from './policy.js';

/** Every rule whose severity config may set. */
export const CONFIGURABLE_RULES: RuleInfo[] = [...TEST_RULES, ...SINCE_RULES, ...SOURCE_RULES];
