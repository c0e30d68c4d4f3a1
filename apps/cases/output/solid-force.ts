/** The load on one solid, as a run reports it and as its history has it. */
import type { Vector } from '../../../runtime/grid/box.ts';
import type { Fluxes } from '../../../runtime/simulation/loads.ts';

export interface SolidForce {
  readonly name: string;
  readonly force: Vector;
  /** The force over ½ρU²A, if the case gives a reference. */
  readonly coefficients?: Vector;
  /** About its centre. In two dimensions it is one number, counter-clockwise. */
  readonly torque: number | Vector;
  /** How much of each scalar it gives the fluid in a unit of time. */
  readonly fluxes?: Fluxes;
}
