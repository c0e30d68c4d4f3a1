/** Chapters of mathematics that fold. A chapter is typeset when it is opened. */
import type { Chapter } from '../../derive/document/outline.ts';
import { appendGradually, h } from './dom.ts';
import { equation, math, prose, terms } from './math.ts';

type Cells = readonly string[];

/** Whole numbers, of which a matrix has hundreds, need no typesetting. */
function cell(latex: string): HTMLElement {
  return h('td', { class: latex === '0' && 'zero' }, /^-?\d+$/.test(latex) ? latex.replace('-', '−') : math(latex));
}

function tableOf(title: string, rows: readonly Cells[], headings?: Cells): HTMLElement {
  const head = headings && h('thead', {}, h('tr', {}, ...headings.map((text) => h('th', { scope: 'col' }, text))));
  const body = h('tbody');
  appendGradually(body, rows, (row) => h('tr', {}, ...row.map(cell)));
  const table = h('table', { class: headings ? 'formulas' : 'formulas matrix' }, head, body);
  return h('div', { class: 'scroller', tabindex: 0, role: 'group', 'aria-label': title }, table);
}

function bodyOf({ title, text, table, matrix, equations = [] }: Chapter): HTMLElement {
  const list = h('div', { class: 'equations' });
  appendGradually(list, equations, ({ left, lines }) => equation(left, ...terms(lines.join(' '))));
  return h(
    'div',
    { class: 'stack close' },
    text && prose(text),
    table && tableOf(title, table.rows, table.headings),
    matrix && tableOf(title, matrix),
    list,
  );
}

/** `open` holds the titles of the open chapters, and is kept up to date, so that they stay open through an edit. */
export function chapters(list: readonly Chapter[], open: Set<string>): HTMLElement {
  function sectionOf(chapter: Chapter): HTMLElement {
    const { title, equations } = chapter;
    const count = equations && h('small', {}, `${equations.length} formula${equations.length === 1 ? '' : 's'}`);
    const section = h('details', { open: open.has(title) }, h('summary', {}, h('h2', {}, title), count));
    section.addEventListener('toggle', () => {
      if (section.open) open.add(title);
      else open.delete(title);
      if (section.open && section.children.length === 1) section.append(bodyOf(chapter));
    });
    return section;
  }

  return h('div', { class: 'chapters' }, ...list.map(sectionOf));
}
