export const STARTER_ITEMS = ['Passport', 'Charger', 'Toothbrush'].map((name) => ({ name, packed: false }));

export function addItem(items, name) {
  const isListed = items.some((item) => item.name.toLowerCase() === name.toLowerCase());
  return isListed ? items : [...items, { name, packed: false }];
}

export const togglePacked = (items, name) =>
  items.map((item) => (item.name === name ? { ...item, packed: !item.packed } : item));
