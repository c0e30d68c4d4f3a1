/** Controls that override the scheme file, as `--collision`, `--attractor`, `--forcing` and `--model` do. */
import type { Overrides } from '../../../derive/frontend/language/file.ts';
import { field } from '../ui/controls.ts';
import { fill, h } from '../ui/dom.ts';
import type { Summary } from '../worker/scheme.ts';

const LABELS = { collision: 'Collision', attractor: 'Attractor', forcing: 'Forcing' } as const;
export const OPTION_KEYS = Object.keys(LABELS) as (keyof typeof LABELS)[];

export interface OverrideControls {
  /** Collision, attractor and forcing. */
  readonly menus: readonly HTMLElement[];
  readonly models: HTMLElement;
  value(): Overrides;
  set(overrides: Overrides): void;
  /** Offers what the scheme's collision takes. */
  show(scheme: Summary): void;
}

export function overrideControls(modelNames: readonly string[], onChange: () => void): OverrideControls {
  const selects = { collision: h('select'), attractor: h('select'), forcing: h('select') };
  const boxes = modelNames.map((value) => h('input', { type: 'checkbox', value }));
  let overrides: Overrides = {};

  /** An override can always be taken back, even one that the scheme refuses. */
  function offer(key: keyof typeof LABELS, offered: readonly string[], chosen?: string): void {
    const items = offered.map((value) => h('option', { selected: value === chosen }, value));
    if (overrides[key]) items.push(h('option', { value: '' }, 'as in the file'));
    selects[key].disabled = items.length === 0;
    fill(selects[key], ...(items.length > 0 ? items : [h('option', {}, 'none to choose')]));
  }

  for (const key of OPTION_KEYS) {
    selects[key].addEventListener('change', () => {
      // Another collision takes other options.
      const kept = key === 'collision' ? { models: overrides.models } : overrides;
      overrides = { ...kept, [key]: selects[key].value || undefined };
      if (overrides[key] && !selects[key].querySelector('[value=""]'))
        selects[key].append(h('option', { value: '' }, 'as in the file'));
      onChange();
    });
  }
  for (const box of boxes) {
    // Each model builds on those before it, so they keep the order in which they were ticked.
    box.addEventListener('change', () => {
      const others = overrides.models?.filter((name) => name !== box.value && modelNames.includes(name)) ?? [];
      overrides = { ...overrides, models: box.checked ? [...others, box.value] : others };
      onChange();
    });
  }

  const chips = h('div', { class: 'chips' }, ...boxes.map((box) => h('label', {}, box, box.value)));
  return {
    menus: OPTION_KEYS.map((key) => field(LABELS[key], selects[key])),
    models: h('fieldset', { class: 'field' }, h('legend', {}, 'Add models'), chips),
    value: () => overrides,
    set(next) {
      overrides = next;
      for (const box of boxes) box.checked = next.models?.includes(box.value) ?? false;
      for (const key of OPTION_KEYS) if (next[key]) offer(key, [next[key]], next[key]);
    },
    show({ options }) {
      for (const key of OPTION_KEYS) offer(key, options[key].offered, options[key].chosen);
    },
  };
}
