/** Shows a blast, which asks for no velocity and so suits a system of equations. */
import type { Display } from './display.ts';
import { plate } from './plate.ts';
import { BLAST } from './scenes.ts';

export function blastDisplay(repaint: () => void): Display {
  const picture = plate(BLAST, { title: 'Density', ends: ['low', 'high'] }, repaint);
  return {
    element: picture.element,
    look: picture.look,
    describe: () =>
      `Two discs start with ${BLAST.ratio} times the density and the scalars of the rest. ` +
      'Their waves run out, and cross in a periodic box.',
    draw(frame) {
      picture.draw(frame);
      return [];
    },
  };
}
