// What a page needs besides its content. It is inlined, so that a report is one file.

export const STYLE = `
:root { color-scheme: light; }
body { max-width: 76rem; margin: 0 auto; padding: 1rem 1.25rem 3rem; color: #1b1f24; background: #fff;
  font: 16px/1.5 system-ui, "Segoe UI", Helvetica, Arial, sans-serif; overflow-wrap: break-word; }
h1 { font-size: 1.8em; line-height: 1.2; }
h2 { margin-top: 1.8em; padding-bottom: .2em; border-bottom: 1px solid #d0d7de; font-size: 1.35em; }
h3 { margin: 1.2em 0 .3em; font-size: 1.05em; }
p, ul { max-width: 54rem; margin: .5em 0; }
ul { padding-left: 1.3em; }
li + li { margin-top: .3em; }
a { color: #0b5cad; }
nav { display: flex; flex-wrap: wrap; gap: .2em 1.2em; font-size: .9em; }
code, pre { font: .88em ui-monospace, Menlo, Consolas, "Liberation Mono", monospace; }
pre { padding: .7em 1em; background: #f6f8fa; white-space: pre-wrap; }
td code { overflow-wrap: anywhere; }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 22rem), 1fr)); gap: 1.5rem; margin: 1em 0; }
figure { margin: 0; }
figure svg { max-width: 100%; height: auto; }
figure.wide { grid-column: 1 / -1; overflow-x: auto; }
figure.wide svg { min-width: 34rem; }
.table { overflow: auto; margin: .7em 0; }
table { border-collapse: collapse; font-size: .88em; }
th, td { padding: .25em .6em; border-bottom: 1px solid #d8dee4; text-align: left; vertical-align: top; }
th { background: #f6f8fa; vertical-align: bottom; }
.n { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; }
th.n { white-space: normal; }
.sortable { max-height: 75vh; }
.sortable table { font-size: .78em; }
.sortable td { white-space: nowrap; }
.sortable th { position: sticky; top: 0; }
th button { all: unset; cursor: pointer; }
th button:focus-visible { outline: 2px solid #0b5cad; }
th button::after { content: "\\a0↕"; color: #8c959f; }
th[aria-sort=ascending] button::after { content: "\\a0↑"; color: inherit; }
th[aria-sort=descending] button::after { content: "\\a0↓"; color: inherit; }
body.compact { max-width: 58rem; }
@media (max-width: 40rem) { body.compact table { min-width: 38rem; } }
@media screen and (min-width: 50rem) {
  figure:only-child { grid-column: 1 / -1; }
  figure:only-child svg { zoom: 1.35; }
}
@page { margin: 16mm; }
@media print {
  body { max-width: none; padding: 0; font-size: 10pt; }
  body.compact { font-size: 9.5pt; line-height: 1.35; }
  body.compact .table { break-inside: avoid; }
  body.compact p:has(+ .table) { break-after: avoid; }
  body.compact p code { white-space: nowrap; }
  nav, th button::after { display: none; }
  th button { display: contents; }
  h1 { margin-top: 0; }
  h2, h3, h2 + p { break-after: avoid; }
  h2 { margin-top: 1em; }
  .new-page { break-before: page; margin-top: 0; }
  figure, tr { break-inside: avoid; }
  .figures { grid-template-columns: 1fr 1fr; gap: 4mm; }
  figure:not(:only-child) svg { zoom: .75; }
  .table, figure.wide { max-height: none; overflow: visible; }
  .sortable table { font-size: 6pt; }
  .sortable th, .sortable td { position: static; padding: .15em .35em; }
  .sortable td:not(.n) { white-space: normal; }
}
`;

export const SORTING = `
for (const button of document.querySelectorAll('th button')) {
  button.addEventListener('click', () => {
    const header = button.parentElement;
    const body = header.closest('table').tBodies[0];
    const sign = header.getAttribute('aria-sort') === 'ascending' ? -1 : 1;
    for (const other of header.parentElement.cells) other.removeAttribute('aria-sort');
    header.setAttribute('aria-sort', sign > 0 ? 'ascending' : 'descending');
    const keyed = Array.from(body.rows, (row) => {
      const text = row.cells[header.cellIndex].textContent;
      const isNumber = /^[\\d,]+$/.test(text);
      return { row, rank: isNumber ? 0 : text ? 1 : 2, key: isNumber ? Number(text.replaceAll(',', '')) : text };
    });
    keyed.sort((a, b) => a.rank - b.rank || sign * ((a.key > b.key) - (a.key < b.key)));
    body.textContent = '';
    for (const { row } of keyed) body.append(row);
  });
}
`;
