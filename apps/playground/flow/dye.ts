/** Shows a scalar that a given flow stirs. */
import type { Display } from './display.ts';
import { plate } from './plate.ts';
import { DYE } from './scenes.ts';

export function dyeDisplay(repaint: () => void): Display {
  const picture = plate(DYE, { title: 'Concentration', ends: ['low', 'high'] }, repaint);
  return {
    element: picture.element,
    look: picture.look,
    describe: () =>
      `Steady eddies of speed ${DYE.speed} wind up two bands of dye in a periodic box, while it diffuses.`,
    draw(frame) {
      picture.draw(frame);
      return [];
    },
  };
}
