import assert from 'node:assert';
import { test } from 'node:test';

test('adds', () => assert.equal([1, 2].reduce((a, b) => a + b), 3));
