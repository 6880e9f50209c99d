/* global document */
const section = document.getElementById('criteria');
const buttons = [...section.querySelectorAll('.filters button')];
const search = section.querySelector('input');
const rows = [...section.querySelectorAll('.row')];

function applyFilters() {
  const status = section.querySelector('[aria-pressed="true"]').value;
  const words = search.value.toLowerCase().split(/\s+/);
  for (const row of rows)
    row.hidden = (status && row.dataset.status !== status) || !words.every((word) => row.dataset.search.includes(word));
  for (const group of section.querySelectorAll('.group')) group.hidden = !group.querySelector('.row:not([hidden])');
  const shown = rows.filter((row) => !row.hidden).length;
  document.getElementById('shown').textContent = shown < rows.length ? `Showing ${shown} of ${rows.length}` : '';
}

for (const button of buttons) {
  button.addEventListener('click', () => {
    for (const other of buttons) other.setAttribute('aria-pressed', String(other === button));
    applyFilters();
  });
}
search.addEventListener('input', applyFilters);
