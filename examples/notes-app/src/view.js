export const byId = (id) => document.getElementById(id);

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function renderList(notes, { onPin, onDelete }) {
  const cards = notes.map((note) =>
    element(
      'li',
      { className: note.pinned ? 'pinned' : '' },
      element('div', {}, element('h2', {}, note.title), element('p', {}, note.body)),
      element('button', { onclick: () => onPin(note.id) }, note.pinned ? 'Unpin' : 'Pin'),
      element('button', { onclick: () => onDelete(note.id) }, 'Delete'),
    ),
  );
  byId('notes').replaceChildren(...cards);
}

export function renderNoResults(isShown) {
  byId('nothing').hidden = !isShown;
}

export function renderSidebarCount(count) {
  byId('count').textContent = count === 1 ? '1 note' : `${count} notes`;
}
