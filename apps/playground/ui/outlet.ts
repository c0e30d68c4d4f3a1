/** Parts of the page that wait for a worker, and say so, or say why it failed. */
import { Background, wasCancelled } from '../worker/client.ts';
import { type Child, fill, h } from './dom.ts';

/** An error's message as a sentence. */
export function sentence({ message }: { message: string }): string {
  // A name such as d3q27 keeps its spelling.
  return message.replace(/^[a-z](?=[a-z]*[ :])/, (letter) => letter.toUpperCase()).replace(/[^.?]$/, '$&.');
}

export function notice(...children: Child[]): HTMLElement {
  return h('p', { class: 'notice', role: 'alert' }, ...children);
}

export interface Outlet {
  readonly element: HTMLElement;
  /** Cancels what came before, and shows what `work` gives, or why it failed. The old content stays until then. */
  update(activity: string, work: (background: Background) => Promise<Child[]>): Promise<void>;
}

/** A part of the page whose content comes from a worker. */
export function outlet(): Outlet {
  const background = new Background();
  const status = h('p', { class: 'activity', role: 'status' });
  const content = h('div', { class: 'stack' });

  async function update(activity: string, work: (background: Background) => Promise<Child[]>): Promise<void> {
    background.cancel();
    status.textContent = `${activity}…`;
    content.ariaBusy = 'true';
    try {
      fill(content, ...(await work(background)));
    } catch (error) {
      if (wasCancelled(error)) return;
      fill(content, notice(sentence(error as Error)));
    }
    status.textContent = '';
    content.ariaBusy = 'false';
  }

  return { element: h('div', { class: 'outlet' }, status, content), update };
}
