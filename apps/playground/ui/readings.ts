/** Numbers for the eye, and the row of labelled readings that shows them. */
import { type Child, h } from './dom.ts';

export type Reading = readonly [label: string, value: Child, unit?: string];

export function readings(list: readonly Reading[]): HTMLElement {
  const entries = list.map(([label, value, unit]) =>
    h('div', {}, h('dt', {}, label), h('dd', {}, value, unit && h('small', {}, ` ${unit}`))),
  );
  return h('dl', { class: 'readings' }, ...entries);
}

export function whole(value: number): string {
  return Math.round(value).toLocaleString('en');
}

/** Three digits, or all of those before the point. */
export function rounded(value: number): string {
  return Math.abs(value) >= 99.95 ? whole(value) : value.toPrecision(3).replace('-', '−');
}

/** As in 6.5 × 10⁻⁴. */
export function scientific(value: number): HTMLElement {
  const [mantissa, exponent] = value.toExponential(1).replace('+', '').replaceAll('-', '−').split('e');
  return h('span', {}, `${mantissa} × 10`, h('sup', {}, exponent));
}
