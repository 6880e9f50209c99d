import { useState } from 'react';
import { createRoot } from 'react-dom/client';
import { addItem, STARTER_ITEMS, togglePacked } from './items.js';

function PackingList() {
  const [items, setItems] = useState(STARTER_ITEMS);
  const add = (form) => setItems(addItem(items, form.get('name')));
  return (
    <>
      <h1>Packing list</h1>
      <p role="status">
        {items.filter(({ packed }) => packed).length} of {items.length} packed
      </p>
      <form action={add}>
        <input name="name" aria-label="Item" required />
        <button>Add</button>
      </form>
      <ul>
        {items.map(({ name, packed }) => (
          <li key={name}>
            <label>
              <input type="checkbox" checked={packed} onChange={() => setItems(togglePacked(items, name))} />
              {name}
            </label>
          </li>
        ))}
      </ul>
    </>
  );
}

createRoot(document.querySelector('main')).render(<PackingList />);
