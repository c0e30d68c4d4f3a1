/** Makes elements. Text always goes in as text, never as markup. */

export type Child = Node | string | false | undefined;
type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

/** Replaces the children of an element. */
export function fill<E extends Element>(element: E, ...children: Child[]): E {
  element.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

function build<E extends Element>(element: E, attributes: Attributes, children: Child[]): E {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value !== undefined) element.setAttribute(name, value === true ? '' : String(value));
  }
  return fill(element, ...children);
}

export function h<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  return build(document.createElement(tag), attributes, children);
}

export function svg<K extends keyof SVGElementTagNameMap>(
  tag: K,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[K] {
  return build(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

const SLICE_MILLISECONDS = 8;

/** Appends an element for each item, and lets the page breathe in between. It stops if `parent` leaves the page. */
export async function appendGradually<T>(parent: Element, items: readonly T[], make: (item: T) => Node): Promise<void> {
  let sliceEnd = 0;
  for (const item of items) {
    if (performance.now() > sliceEnd) {
      await new Promise((resolve) => setTimeout(resolve));
      if (!parent.isConnected) return;
      sliceEnd = performance.now() + SLICE_MILLISECONDS;
    }
    parent.append(make(item));
  }
}

/** Calls `action` once the calls have stopped for as long as a pause in typing. */
export function whenInputPauses(action: () => void): () => void {
  let timer: number | undefined;
  return () => {
    clearTimeout(timer);
    timer = window.setTimeout(action, 300);
  };
}
