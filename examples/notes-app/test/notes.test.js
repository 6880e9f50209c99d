import assert from 'node:assert/strict';
import { test } from 'node:test';
import { addNote, canSave, STARTER_NOTES } from '../src/notes.js';

test('a title of spaces cannot be saved', () => {
  assert.equal(canSave('  '), false);
  assert.equal(canSave('Bread'), true);
});

test('a new note gets the next id', () => {
  assert.deepEqual(addNote(STARTER_NOTES, { title: ' Bread ', body: '' }).at(-1), { id: 4, title: 'Bread', body: '' });
});
