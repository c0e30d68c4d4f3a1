/** Shows one judged formula, the paper's or a user's. */
import type { Status } from '../../../derive/tools/audit/index.ts';
import { type Child, h } from '../ui/dom.ts';
import { terms } from '../ui/math.ts';
import type { Correction } from '../worker/audit.ts';

const STATUSES: Readonly<Record<Status | 'unjudged', string>> = {
  match: 'Right',
  erratum: 'Misprint',
  rounded: 'Rounded',
  mismatch: 'Wrong',
  unjudged: 'Not judged',
};

/** A line of the comparison under a formula. */
export function row(label: string, kind: 'wrong' | 'right' | 'note', ...content: Child[]): HTMLElement {
  return h('div', { class: kind }, h('dt', {}, label), h('dd', { class: kind !== 'note' && 'sum' }, ...content));
}

export function rowsOf(label: string, { wrong, right, remark }: Correction): HTMLElement[] {
  const rows = [row(label, 'wrong', ...terms(wrong, right)), row('Should be', 'right', ...terms(right, wrong))];
  return remark ? [...rows, row('In short', 'note', remark)] : rows;
}

export function entry(
  { id, status }: { id: string; status: keyof typeof STATUSES },
  place: string,
  ...body: Child[]
): HTMLElement {
  return h(
    'article',
    { class: 'verdict', 'data-status': status },
    h(
      'header',
      {},
      h('h2', {}, id),
      h('span', { class: 'status' }, STATUSES[status]),
      h('small', { class: 'place' }, place),
    ),
    ...body,
  );
}
