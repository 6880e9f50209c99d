import { addNote, canSave, deleteNote, STARTER_NOTES, togglePin } from './notes.js';
import { searchNotes } from './search.js';
import { loadStoredNotes, storeNotes } from './storage.js';
import { byId, renderList, renderNoResults, renderSidebarCount } from './view.js';

let notes = loadStoredNotes() ?? STARTER_NOTES;
let beforeDelete;

function render() {
  const query = byId('search').value;
  const shown = query ? searchNotes(notes, query) : notes;
  renderList(shown, { onPin: pinNote, onDelete: removeNote });
  renderNoResults(shown.length === 0);
  renderSidebarCount(notes.length);
  byId('undo').hidden = !beforeDelete;
}

function update(changed, undoable) {
  notes = changed;
  beforeDelete = undoable;
  storeNotes(notes);
  render();
}

function pinNote(id) {
  update(togglePin(notes, id));
}

function removeNote(id) {
  update(deleteNote(notes, id), notes);
}

function undoDelete() {
  update(beforeDelete);
}

function saveNote(event) {
  event.preventDefault();
  update(addNote(notes, Object.fromEntries(new FormData(event.target))));
  event.target.reset();
  byId('save').disabled = true;
}

function enableSave() {
  byId('save').disabled = !canSave(byId('composer').elements.title.value);
}

function clearSearch() {
  byId('search').value = '';
  render();
}

function focusSearch(event) {
  if (event.key !== '/' || event.target.matches('input, textarea')) return;
  event.preventDefault();
  byId('search').focus();
}

function switchTheme() {
  const { dataset } = document.documentElement;
  dataset.theme = dataset.theme === 'dark' ? 'light' : 'dark';
}

byId('composer').addEventListener('input', enableSave);
byId('composer').addEventListener('submit', saveNote);
byId('search').addEventListener('input', render);
byId('clear').addEventListener('click', clearSearch);
byId('undo').addEventListener('click', undoDelete);
byId('theme').addEventListener('click', switchTheme);
document.addEventListener('keydown', focusSearch);
document.documentElement.dataset.theme = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
render();
