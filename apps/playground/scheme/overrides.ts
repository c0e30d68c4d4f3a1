/** Menus that override the scheme file, as `--collision`, `--attractor` and `--forcing` do. */
import type { Overrides } from '../../../derive/scheme/file.ts';
import { field } from '../ui/controls.ts';
import { fill, h } from '../ui/dom.ts';
import type { Summary } from '../worker/scheme.ts';

const LABELS = { collision: 'Collision', attractor: 'Attractor', forcing: 'Forcing' } as const;
const KEYS = Object.keys(LABELS) as (keyof typeof LABELS)[];

export interface OverrideMenus {
  /** Collision, attractor and forcing. */
  readonly elements: readonly HTMLElement[];
  value(): Overrides;
  clear(): void;
  /** Offers what the scheme's collision takes. */
  show(scheme: Summary): void;
}

export function overrideMenus(onChange: () => void): OverrideMenus {
  const selects = { collision: h('select'), attractor: h('select'), forcing: h('select') };
  let overrides: Overrides = {};

  for (const key of KEYS) {
    selects[key].addEventListener('change', () => {
      // Another collision takes other options.
      overrides = { ...(key === 'collision' ? {} : overrides), [key]: selects[key].value || undefined };
      onChange();
    });
  }

  function show({ options }: Summary): void {
    for (const key of KEYS) {
      const { chosen, offered } = options[key];
      const items = offered.map((value) => h('option', { selected: value === chosen }, value));
      if (overrides[key]) items.push(h('option', { value: '' }, 'as in the file'));
      selects[key].disabled = items.length === 0;
      fill(selects[key], ...(items.length > 0 ? items : [h('option', {}, 'none to choose')]));
    }
  }

  return {
    elements: KEYS.map((key) => field(LABELS[key], selects[key])),
    value: () => overrides,
    clear() {
      overrides = {};
    },
    show,
  };
}
