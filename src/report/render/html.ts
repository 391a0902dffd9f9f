import { grouped } from '../../support/text.js';
import { SORTING, STYLE } from './assets.js';
import {
  type Block,
  type Document,
  type Figure,
  type Inline,
  inlines,
  isNumeric,
  shortened,
  type Table,
  type Text,
} from './document.js';
import { escapeMarkup } from './markup.js';

/** Beyond this a browser takes many seconds to lay the table out. */
const MAX_ROWS = 20_000;

function inline(part: Inline): string {
  if (typeof part === 'string') return escapeMarkup(part);
  if ('code' in part) return `<code>${escapeMarkup(part.code)}</code>`;
  if ('strong' in part) return `<strong>${escapeMarkup(part.strong)}</strong>`;
  return `<a href="${escapeMarkup(part.href)}">${escapeMarkup(part.link)}</a>`;
}

function line(text: Text): string {
  return inlines(text).map(inline).join('');
}

function table(block: Table): string {
  const { rows, note } = shortened(block, MAX_ROWS);
  const classes = block.head.map((_, column) => (isNumeric(block, column) ? ' class="n"' : ''));
  const head = block.head.map((title, column) => {
    const label = block.isSortable ? `<button type="button">${line(title)}</button>` : line(title);
    return `<th scope="col"${classes[column]}>${label}</th>`;
  });
  const body = rows.map((row) => {
    const cells = row.map((value) =>
      typeof value === 'number' ? grouped(value) : line(value ?? ''),
    );
    return `<tr>${cells.map((cell, column) => `<td${classes[column]}>${cell}</td>`).join('')}</tr>`;
  });
  return [
    `<div class="table${block.isSortable ? ' sortable' : ''}" tabindex="0"><table>`,
    `<thead><tr>${head.join('')}</tr></thead><tbody>`,
    ...body,
    `</tbody></table></div>${note ? `<p>${line(note)}</p>` : ''}`,
  ].join('\n');
}

function figure({ svg, isWide }: Figure): string {
  return `<figure${isWide ? ' class="wide"' : ''}>${svg}</figure>`;
}

function render(block: Block, index: number): string {
  switch (block.type) {
    case 'heading':
      return `<h${block.level} id="s${index}"${block.startsPage ? ' class="new-page"' : ''}>${line(block.text)}</h${block.level}>`;
    case 'paragraph':
      return `<p>${line(block.text)}</p>`;
    case 'list':
      return `<ul>\n${block.items.map((item) => `<li>${line(item)}</li>\n`).join('')}</ul>`;
    case 'code':
      return `<pre>${escapeMarkup(block.text.trimEnd())}</pre>`;
    case 'figures':
      return `<div class="figures">\n${block.figures.map(figure).join('\n')}\n</div>`;
    case 'table':
      return table(block);
  }
}

/** One file that needs nothing else. */
export function toHtml({ title, blocks, isCompact }: Document): string {
  const sections = blocks.flatMap((block, index) =>
    block.type === 'heading' && block.level === 2
      ? [`<a href="#s${index}">${line(block.text)}</a>`]
      : [],
  );
  const sorts = blocks.some((block) => block.type === 'table' && block.isSortable);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="nachos-lab">
<link rel="icon" href="data:,">
<title>${line(title)}</title>
<style>${STYLE}</style>
</head>
<body${isCompact ? ' class="compact"' : ''}>
<h1>${line(title)}</h1>
${sections.length > 3 ? `<nav>${sections.join('')}</nav>\n` : ''}${blocks.map(render).join('\n')}
${sorts ? `<script>${SORTING}</script>\n` : ''}</body>
</html>
`;
}
