import { expect, test } from 'vitest';
import { readConfig } from '../../dist/src/project/config.js';
import { makeProject } from '../support.js';

const read = (config) => readConfig(makeProject({ 'proofloop.config.json': config }));

test('a choice in another letter case, and a number or boolean in quotes, read as meant', () => {
  expect(
    read({
      spec: '2024',
      keepRuns: '7',
      capture: { appearance: 'Both', axe: { enabled: 'False' } },
      audit: { rules: { 'fixed-sleep': 'OFF ' } },
    }),
  ).toMatchObject({
    spec: '2024',
    keepRuns: 7,
    capture: { appearance: 'both', axe: { enabled: false } },
    audit: { rules: { 'fixed-sleep': 'off' } },
  });
});

test.each([{ keepRuns: '1,5' }, { keepRuns: 'true' }, { capture: { appearance: 'dusk' } }])(
  '%j is refused',
  (config) => {
    expect(() => read(config)).toThrow(/not valid\. (keepRuns|capture\.appearance): /);
  },
);
