/** Shows the shear layers, which have no walls and so suit any lattice. */
import type { Display } from './display.ts';
import { plate, VORTICITY } from './plate.ts';
import { LAYERS } from './scenes.ts';

export function layersDisplay(repaint: () => void): Display {
  const picture = plate(LAYERS, VORTICITY, repaint);
  return {
    element: picture.element,
    look: picture.look,
    describe: () =>
      `Two thin layers between streams of speed ±${LAYERS.speed} roll up in a periodic box. ` +
      'Lower the viscosity and restart, to see which collisions stay stable.',
    draw(frame) {
      picture.draw(frame);
      return [];
    },
  };
}
