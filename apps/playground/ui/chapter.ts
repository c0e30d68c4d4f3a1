/** Typesets a chapter of mathematics: a heading, words, a table and equations. */
import type { Section } from '../worker/transport.ts';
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

export function chapter({ title, text, table, matrix, equations = [], snippets = [] }: Section): HTMLElement {
  const list = h('div', { class: 'equations' });
  appendGradually(list, equations, ({ left, lines }) => equation(left, ...terms(lines.join(' '))));
  return h(
    'section',
    { class: 'chapter stack close' },
    h('h2', {}, title),
    text && prose(text),
    table && tableOf(title, table.rows, table.headings),
    matrix && tableOf(title, matrix),
    list,
    ...snippets.map(({ symbol, code }) => h('p', { class: 'snippet' }, math(symbol), h('code', {}, code))),
  );
}
