/** What shows one of the scenes. */
import type { Reading } from '../ui/readings.ts';
import type { Frame } from './frame.ts';
import type { Look } from './look.ts';

export interface Display {
  readonly element: HTMLElement;
  /** The picture that it wants. Without one, its frames have the velocity of every cell. */
  look?(): Look;
  describe(first: Frame): string;
  /** Takes every frame of a run, which begins at step 0. */
  record?(frame: Frame): void;
  /** Draws the latest frame, and gives what has been measured. */
  draw(frame: Frame): Reading[];
}
