/** The side of the page where a scheme is picked, drawn and edited. */

import { field } from '../ui/controls.ts';
import { fill, h, whenInputPauses } from '../ui/dom.ts';
import { editor } from '../ui/editor.ts';
import { SCHEME_FILE } from '../ui/languages.ts';
import { math } from '../ui/math.ts';
import { notice, sentence } from '../ui/outlet.ts';
import { Background, wasCancelled } from '../worker/client.ts';
import type { Mistake } from '../worker/mistake.ts';
import type { Summary } from '../worker/scheme.ts';
import { draft } from './draft.ts';
import { latticeFigure } from './lattice.ts';
import { overrideMenus } from './overrides.ts';

export interface Listener {
  onScheme(scheme: Summary): void;
  onMistake(): void;
}

const FIRST = 'd3q27';
const EDITED = 'edited';

function portraitOf(scheme: Summary): HTMLElement[] {
  const { velocities, cs2, isotropy } = scheme;
  const facts = `${velocities.length} velocities, isotropic to order ${isotropy}, with `;
  return [latticeFigure(scheme), h('p', { class: 'caption' }, facts, math(`c_s^2 = ${cs2.exact}`))];
}

/** On a narrow screen it starts folded, so that the views are in sight. */
function foldable(title: string, body: HTMLElement): HTMLDetailsElement {
  const wide = matchMedia('(min-width: 60rem)');
  const details = h('details', { open: wide.matches }, h('summary', {}, title), body);
  wide.addEventListener('change', () => {
    details.open ||= wide.matches;
  });
  return details;
}

export async function schemePanel({ onScheme, onMistake }: Listener): Promise<HTMLElement> {
  const background = new Background();
  const builtins = await background.run('builtinSchemes', undefined);
  const yours = h('option', { value: EDITED, hidden: draft.read() === undefined }, 'your edit');
  const picker = h('select', {}, ...[...builtins.keys()].map((name) => h('option', {}, name)), yours);
  const overrides = overrideMenus(read);
  const [collision, ...options] = overrides.elements;
  const readSoon = whenInputPauses(read);
  const file = editor('Scheme file', SCHEME_FILE, onEdit, 'velocities: [[0, 0], [1, 0], …]');
  const portrait = h('div', { class: 'portrait' });
  const warnings = h('div', { class: 'stack close' });
  const hint = 'Edit the file, and every view follows.';
  const body = h(
    'div',
    { class: 'stack close' },
    h('div', { class: 'choices' }, ...options),
    portrait,
    file.element,
    warnings,
    h('p', { class: 'caption' }, hint),
  );
  const details = foldable('Options, lattice and scheme file', body);

  function remember(): void {
    history.replaceState(null, '', `?scheme=${picker.value}${location.hash}`);
  }

  function onEdit(): void {
    background.cancel();
    draft.write(file.text());
    yours.hidden = false;
    if (picker.value !== EDITED) {
      picker.value = EDITED;
      remember();
    }
    readSoon();
  }

  function load(): void {
    file.setText(builtins.get(picker.value) ?? draft.read() ?? '');
    overrides.clear();
    read();
  }

  function reject(mistake: Mistake): void {
    file.showMistake(mistake);
    fill(warnings);
    details.open = true;
    onMistake();
  }

  async function read(): Promise<void> {
    background.cancel();
    try {
      const checked = await background.run('readScheme', { text: file.text(), overrides: overrides.value() });
      if ('mistake' in checked) return reject(checked.mistake);
      file.showMistake();
      overrides.show(checked.value);
      fill(portrait, ...portraitOf(checked.value));
      fill(warnings, ...checked.value.warnings.map((message) => notice(sentence({ message }))));
      onScheme(checked.value);
    } catch (error) {
      if (!wasCancelled(error)) reject({ message: (error as Error).message, places: [] });
    }
  }

  picker.addEventListener('change', () => {
    remember();
    load();
  });
  const linked = new URLSearchParams(location.search).get('scheme')?.toLowerCase();
  picker.value = [...picker.options].find(({ value, hidden }) => value === linked && !hidden)?.value ?? FIRST;
  load();

  const choices = h('div', { class: 'choices' }, field('Scheme', picker), collision);
  return h('div', { class: 'stack close' }, choices, details);
}
