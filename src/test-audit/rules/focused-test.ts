import type { Rule } from './rule.js';

export const focusedTest: Rule = {
  name: 'focused-test',
  severity: 'warning',
  about: 'A focused test keeps the others from running.',
  checkTest: ({ focused }) =>
    focused ? [{ at: focused, message: 'While this is focused, other tests do not run.', fix: 'Remove `.only`.' }] : [],
};
