/** The view that typesets the derivation, a chapter at a time. */
import type { Chapter } from '../../../derive/tools/document/outline.ts';
import { chapter } from '../ui/chapter.ts';
import { button, field } from '../ui/controls.ts';
import { fill, h } from '../ui/dom.ts';
import { outlet } from '../ui/outlet.ts';
import type { View } from './view.ts';

export function derivationView(): View {
  const derivation = outlet();
  /** Kept from one scheme to the next, so that the effect of an edit can be watched. */
  let wanted = 'The cascade';

  /** The contents are a list beside the chapter, or on a narrow screen a menu above it. */
  function bookOf(name: string, chapters: readonly Chapter[]): HTMLElement {
    const links = chapters.map(({ title }) => button(title, () => turnTo(title)));
    const menu = h('select', {}, ...chapters.map(({ title }) => h('option', {}, title)));
    const page = h('div');

    function show(): void {
      const index = Math.max(
        0,
        chapters.findIndex(({ title }) => title === wanted),
      );
      for (const [i, link] of links.entries()) link.ariaCurrent = String(i === index);
      menu.selectedIndex = index;
      fill(page, chapter(chapters[index]));
    }

    function turnTo(title: string): void {
      wanted = title;
      show();
      if (page.getBoundingClientRect().top < 0) scrollTo({ top: 0 });
    }

    menu.addEventListener('change', () => turnTo(menu.value));
    show();
    const label = `Derivation of ${name}`;
    const contents = h('nav', { 'aria-label': label }, h('p', { class: 'caption' }, label), ...links);
    return h('div', { class: 'book' }, contents, field(label, menu), page);
  }

  return {
    title: 'Derivation',
    element: derivation.element,
    show: ({ name, source }) =>
      derivation.update(`Deriving ${name}`, async (background) => [
        bookOf(name, await background.run('deriveOutline', source)),
      ]),
  };
}
