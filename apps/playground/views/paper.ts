/** The view of the paper's formulas as printed, with their misprints marked. */

import { field, segments, toolbar } from '../ui/controls.ts';
import { appendGradually, fill, h } from '../ui/dom.ts';
import { equation, terms } from '../ui/math.ts';
import { outlet } from '../ui/outlet.ts';
import { readings } from '../ui/readings.ts';
import type { PaperJudgement } from '../worker/audit.ts';
import { entry, rowsOf } from './verdict.ts';
import type { View } from './view.ts';

function entryOf(verdict: PaperJudgement): HTMLElement {
  const { line, left, pieces, corrections } = verdict;
  const right = pieces.flatMap(({ latex, misprinted }) =>
    misprinted ? h('mark', { class: 'term' }, ...terms(latex)) : terms(latex),
  );
  const errata = corrections.map((correction) => h('dl', {}, ...rowsOf('Printed', correction)));
  return entry(verdict, `manuscript line ${line}`, equation(left, ...right), ...errata);
}

function browserOf(verdicts: readonly PaperJudgement[]): HTMLElement[] {
  const misprinted = verdicts.filter(({ status }) => status !== 'match');
  const selection = segments('Show', { misprints: 'Misprints', D3Q27: 'All of D3Q27', D3Q15: 'All of D3Q15' }, list);
  const search = h('input', { type: 'search', placeholder: 'g16, sigma, post…', spellcheck: 'false' });
  const results = h('div');

  function list(): void {
    const name = search.value.trim().toLowerCase();
    const pool =
      selection.value() === 'misprints' ? misprinted : verdicts.filter(({ id }) => id.startsWith(selection.value()));
    const found = pool.filter(({ id }) => id.toLowerCase().includes(name));
    const entries = h('div', {}, found.length === 0 && h('p', { class: 'caption' }, 'None of these has such a name.'));
    fill(results, entries);
    appendGradually(entries, found, entryOf);
  }

  search.addEventListener('input', list);
  list();
  const tally = readings([
    ['Checked', String(verdicts.length)],
    ['Right', String(verdicts.length - misprinted.length)],
    ['Misprinted', String(misprinted.length)],
  ]);
  return [tally, toolbar(selection.element, field('Name', search)), results];
}

export function paperView(): View {
  const audit = outlet();
  const lead =
    'Each formula of Premnath and Banerjee’s manuscript, compared with the derivation as an exact identity. ' +
    'The journal’s version may differ.';
  let audited = false;
  return {
    title: 'Paper',
    element: h('div', { class: 'stack' }, h('p', { class: 'lead' }, lead), audit.element),
    // The audit takes the paper's own lattices, whatever scheme is on screen.
    show() {
      if (audited) return;
      audited = true;
      audit.update('Auditing the paper', async (background) =>
        browserOf(await background.run('judgePaper', undefined)),
      );
    },
  };
}
