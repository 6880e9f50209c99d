/* global document, HTMLElement */
const section = /** @type {HTMLElement} */ (document.getElementById('criteria'));
const counter = /** @type {HTMLElement} */ (document.getElementById('shown'));
/** @type {(selector: string) => HTMLElement[]} */
const all = (selector) => [...section.querySelectorAll(selector)].filter((found) => found instanceof HTMLElement);
const buttons = all('.filters button');
const search = /** @type {HTMLInputElement} */ (section.querySelector('input'));
const rows = all('.row');

function applyFilters() {
  const status = section.querySelector('[aria-pressed="true"]')?.getAttribute('value');
  const words = search.value.toLowerCase().split(/\s+/);
  for (const row of rows)
    row.hidden =
      (Boolean(status) && row.dataset.status !== status) || !words.every((word) => row.dataset.search?.includes(word));
  for (const group of all('.group')) group.hidden = !group.querySelector('.row:not([hidden])');
  const shown = rows.filter((row) => !row.hidden).length;
  counter.textContent = shown < rows.length ? `Showing ${shown} of ${rows.length}` : '';
}

for (const button of buttons) {
  button.addEventListener('click', () => {
    for (const other of buttons) other.setAttribute('aria-pressed', String(other === button));
    applyFilters();
  });
}
search.addEventListener('input', applyFilters);
