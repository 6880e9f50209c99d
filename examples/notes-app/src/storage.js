const KEY = 'fieldnotes';

export function loadStoredNotes() {
  const stored = localStorage.getItem(KEY);
  return stored ? JSON.parse(stored) : undefined;
}

export function storeNotes(notes) {
  localStorage.setItem(KEY, JSON.stringify(notes));
}
