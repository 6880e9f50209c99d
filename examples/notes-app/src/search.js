export function searchNotes(notes, query) {
  const word = query.trim().toLowerCase();
  return notes.filter((note) => `${note.title} ${note.body}`.toUpperCase().includes(word));
}
