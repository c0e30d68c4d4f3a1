/** The values of the scheme's parameters. Each view that they matter to has sliders, and all of those move together. */
import type { Parameters } from '../../../common/rates.ts';
import { type Range, slider } from '../ui/controls.ts';
import { fill, h } from '../ui/dom.ts';

/** From 0 to twice the default, which is then in the middle. It stretches to a value that a link has set. */
function rangeOf(usual: number, initial: number): Range {
  const ends = [...(usual === 0 ? [-1, 1] : [0, 2 * usual]), initial];
  return { least: Math.min(...ends), most: Math.max(...ends), initial };
}

export class ParameterValues {
  private defaults = new Map<string, number>();
  private moved = new Map<string, number>();
  private readonly listeners: (() => void)[] = [];

  /** Those that are not at their defaults. */
  changes(): Parameters {
    return Object.fromEntries(this.moved);
  }

  /** Every one. */
  values(): Parameters {
    return Object.fromEntries([...this.defaults, ...this.moved]);
  }

  /** Without `changes`, a slider stays where it is for as long as its default does. */
  adopt(defaults: Parameters, changes?: Parameters): void {
    const next = new Map(Object.entries(defaults));
    const kept = [...this.moved].filter(([name]) => next.get(name) === this.defaults.get(name));
    this.moved = new Map(changes ? Object.entries(changes).filter(([name]) => next.has(name)) : kept);
    this.defaults = next;
  }

  onMove(listener: () => void): void {
    this.listeners.push(listener);
  }

  /** For a toolbar. `renew` shows the parameters and the values of the moment. */
  sliders(label: string = 'Parameters'): { element: HTMLElement; renew(): void } {
    const element = h('div', { class: 'parameters', role: 'group', 'aria-label': label });
    const sliderOf = ([name, usual]: [string, number]): HTMLElement => {
      const control = slider(name, rangeOf(usual, this.moved.get(name) ?? usual), () => {
        this.moved.set(name, control.value());
        for (const listener of this.listeners) listener();
      });
      return control.element;
    };
    const renew = (): void => void fill(element, ...[...this.defaults].map(sliderOf));
    this.onMove(() => {
      if (element.closest('[hidden]')) renew();
    });
    return { element, renew };
  }
}
