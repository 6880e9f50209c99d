export const STARTER_NOTES = [
  { id: 1, title: 'Garden plan', body: 'Sow basil and tomatoes once the frost has passed.' },
  { id: 2, title: 'Lisbon trip', body: 'Book the night train and a room near the river.' },
  { id: 3, title: 'Reading list', body: 'Finish the book on tides before Friday.' },
];

export function canSave(title) {
  return title.trim().length > 0;
}

export function addNote(notes, { title, body }) {
  const id = Math.max(0, ...notes.map((note) => note.id)) + 1;
  return [...notes, { id, title: title.trim(), body }];
}

export function deleteNote(notes, id) {
  return notes.filter((note) => note.id !== id);
}

export function togglePin(notes, id) {
  const changed = notes.map((note) => (note.id === id ? { ...note, pinned: !note.pinned } : note));
  return [...changed.filter((note) => note.pinned), ...changed.filter((note) => !note.pinned)];
}
