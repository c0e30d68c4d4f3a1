/** The view that typesets the derivation. */
import { chapters } from '../ui/chapters.ts';
import { h } from '../ui/dom.ts';
import { outlet } from '../ui/outlet.ts';
import type { View } from './view.ts';

export function derivationView(): View {
  const derivation = outlet();
  const open = new Set(['The cascade', 'Cost']);
  return {
    title: 'Derivation',
    element: derivation.element,
    show: ({ name, source }) =>
      derivation.update(`Deriving ${name}`, async (background) => [
        h('p', { class: 'lead' }, `The derivation of ${name}, in exact arithmetic and in the order of the paper.`),
        chapters(await background.run('deriveOutline', source), open),
      ]),
  };
}
