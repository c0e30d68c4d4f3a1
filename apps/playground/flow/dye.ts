/** Shows a scalar that a given flow stirs. */
import type { Display } from './display.ts';
import { plate, type Quantity } from './plate.ts';
import { DYE } from './scenes.ts';

const CONCENTRATION: Quantity = {
  title: 'Concentration',
  ends: ['low', 'high'],
  at({ size: [columns], density }, cell) {
    const mean = (density[cell] + density[cell + 1] + density[cell + columns] + density[cell + columns + 1]) / 4;
    return (mean - 1) / DYE.contrast;
  },
};

export function dyeDisplay(): Display {
  const picture = plate(DYE, CONCENTRATION);
  return {
    element: picture.element,
    describe: () =>
      `Steady eddies of speed ${DYE.speed} wind up two bands of dye in a periodic box, while it diffuses.`,
    draw(frame) {
      picture.draw(frame);
      return [];
    },
  };
}
