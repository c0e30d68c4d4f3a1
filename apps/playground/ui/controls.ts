/** Labelled controls, made of native inputs so that they work by keyboard and with a screen reader. */
import { type Child, fill, h } from './dom.ts';

interface Control<T> {
  readonly element: HTMLElement;
  value(): T;
}

/** The label of each value. The first is chosen at the start. */
type Choices<T extends string> = Readonly<Record<T, string>>;

let identifiers = 0;
const freshId = (): string => `control-${identifiers++}`;

export function field(label: string, input: HTMLElement, reading?: HTMLElement): HTMLElement {
  input.id = freshId();
  return h('div', { class: 'field' }, h('div', {}, h('label', { for: input.id }, label), reading), input);
}

export function button(label: string, onClick: () => void): HTMLButtonElement {
  const element = h('button', { type: 'button' }, label);
  element.addEventListener('click', onClick);
  return element;
}

/** `text` is asked for at the click. */
export function copyButton(label: string, text: () => string): HTMLElement {
  const copy = button(label, async () => {
    try {
      await navigator.clipboard.writeText(text());
      copy.textContent = 'Copied';
    } catch {
      copy.textContent = 'Not allowed here';
    }
    setTimeout(() => fill(copy, label), 2000);
  });
  copy.ariaLive = 'polite';
  return copy;
}

function options(choices: Choices<string>): HTMLOptionElement[] {
  return Object.entries(choices).map(([value, text]) => h('option', { value }, text));
}

export function menu<T extends string>(label: string, choices: Choices<T>, onChange: () => void): Control<T> {
  const select = h('select', {}, ...options(choices));
  select.addEventListener('change', onChange);
  return { element: field(label, select), value: () => select.value as T };
}

interface Segments<T> extends Control<T> {
  /** It does not count as a change. */
  set(value: T): void;
}

/** A few choices side by side. */
export function segments<T extends string>(label: string, choices: Choices<T>, onChange: () => void): Segments<T> {
  const name = freshId();
  const labels = Object.entries<string>(choices).map(([value, text], index) =>
    h('label', {}, h('input', { type: 'radio', name, value, checked: index === 0 }), text),
  );
  const element = h('fieldset', { class: 'field' }, h('legend', {}, label), h('div', { class: 'segments' }, ...labels));
  element.addEventListener('change', onChange);
  return {
    element,
    value: () => element.querySelector<HTMLInputElement>(':checked')?.value as T,
    set(value) {
      for (const input of element.querySelectorAll('input')) input.checked = input.value === value;
    },
  };
}

export interface Range {
  readonly least: number;
  readonly most: number;
  readonly initial: number;
  readonly logarithmic?: boolean;
}

const NOTCHES = 100;

/** Its value is the range's `initial`, exactly, until it is moved. After that it has three significant digits. */
export function slider(label: string, range: Range, onInput: () => void): Control<number> {
  const input = h('input', { type: 'range', min: 0, max: NOTCHES });
  const reading = h('span', { class: 'number' });
  let value: number;

  const along = (x: number): number => (range.logarithmic ? Math.log(x) : x);
  const span = (): number => along(range.most) - along(range.least);

  function set(next: number): void {
    value = next;
    reading.textContent = String(Number(value.toPrecision(3)));
    input.ariaValueText = reading.textContent;
  }

  input.addEventListener('input', () => {
    const position = along(range.least) + (span() * input.valueAsNumber) / NOTCHES;
    set(Number((range.logarithmic ? Math.exp(position) : position).toPrecision(3)));
    onInput();
  });
  input.valueAsNumber = (NOTCHES * (along(range.initial) - along(range.least))) / span();
  set(range.initial);
  return { element: field(label, input, reading), value: () => value };
}

export function toolbar(...controls: Child[]): HTMLElement {
  return h('div', { class: 'toolbar' }, ...controls);
}
