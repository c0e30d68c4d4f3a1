/** What turns a flow into a picture. cpu.ts and gpu.ts are twins. */
import type { Simulation } from '../../../../runtime/simulation/simulation.ts';
import type { Grid } from '../../flow/grid.ts';
import type { Look, Subject } from '../../flow/look.ts';

export interface Easel {
  readonly simulation: Simulation;
  readonly grid: Grid;
  readonly subject: Subject;
}

/** A plane has a pixel for each corner where four cells meet, with y upwards. A volume has a square picture. */
export type Painter = (look: Look) => Promise<ImageData | ImageBitmap>;

/** Where a surface takes its two colours from, as the tanh of a value. */
export const SURFACE_TONE = 0.64;

/** The share of the light that a surface gets when it is seen edge on. */
export const AMBIENT = 0.4;

/** For each axis, what turns a difference of velocities one cell apart into a gradient in units of the subject's scale. */
export function slopesOf({ grid, subject }: Easel): number[] {
  return [0, 1, 2].map((axis) => 1 / ((grid.sides[axis] ?? 1) * grid.unit * subject.scale));
}
