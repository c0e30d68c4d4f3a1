/** Shows bubbles that rise through a liquid and burst at its surface. */
import type { Display } from './display.ts';
import { plate } from './plate.ts';
import { BUBBLES } from './scenes.ts';

export function bubblesDisplay(repaint: () => void): Display {
  const picture = plate(BUBBLES, { title: 'Two fluids', ends: ['liquid', 'gas'] }, repaint);
  return {
    element: picture.element,
    look: picture.look,
    describe: () =>
      `Bubbles rise through a liquid that is ${1 / BUBBLES.rho2} times as dense, and a drop falls into it. ` +
      'The page adds the model two-phase to the scheme, so the flow and the interface are one kernel.',
    draw(frame) {
      picture.draw(frame);
      return [];
    },
  };
}
