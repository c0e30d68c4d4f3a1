/** Tabs that follow the arrow keys, and keep their place in the URL's fragment, before any `&`. */
import { h } from './dom.ts';

export interface Page {
  readonly title: string;
  readonly element: HTMLElement;
}

export interface Tabs<P> {
  readonly list: HTMLElement;
  readonly panels: readonly HTMLElement[];
  current(): P;
}

export function tabs<P extends Page>(pages: readonly P[], onSelect: (page: P) => void): Tabs<P> {
  const names = pages.map(({ title }) => title.toLowerCase());
  const buttons = pages.map(({ title }, i) =>
    h('button', { type: 'button', role: 'tab', id: `${names[i]}-tab`, 'aria-controls': `${names[i]}-panel` }, title),
  );
  const panels = pages.map(({ element }, i) =>
    h('section', { role: 'tabpanel', id: `${names[i]}-panel`, 'aria-labelledby': `${names[i]}-tab` }, element),
  );
  const list = h('div', { role: 'tablist', 'aria-label': 'Views' }, ...buttons);
  const selected = (): number => Math.max(0, names.indexOf(location.hash.slice(1).split('&')[0]));

  function update(): void {
    for (const [i, button] of buttons.entries()) {
      const isSelected = i === selected();
      button.ariaSelected = String(isSelected);
      button.tabIndex = isSelected ? 0 : -1;
      panels[i].hidden = !isSelected;
    }
    onSelect(pages[selected()]);
  }

  function select(index: number): void {
    history.replaceState(null, '', location.hash.replace(/^[^&]*/, `#${names[index]}`));
    update();
    buttons[index].focus();
    // The list sticks to the top of the window, so the new page may begin above it.
    const hidden = list.getBoundingClientRect().bottom - panels[index].getBoundingClientRect().top;
    if (hidden > 0) scrollBy({ top: -hidden });
  }

  for (const [i, button] of buttons.entries()) button.addEventListener('click', () => select(i));
  list.addEventListener('keydown', (event) => {
    const target = { ArrowLeft: selected() - 1, ArrowRight: selected() + 1, Home: 0, End: -1 }[event.key];
    if (target === undefined || event.altKey || event.metaKey) return;
    event.preventDefault();
    select((target + pages.length) % pages.length);
  });
  addEventListener('hashchange', update);
  update();
  return { list, panels, current: () => pages[selected()] };
}
