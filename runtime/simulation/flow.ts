/** What a simulation is made from, in lattice units. Cell (i, j, k) has its centre at (i + ½, j + ½, k + ½). */
import type { Omega, Parameters } from '../../common/rates.ts';
import type { Enclosure } from '../boundaries/enclosure.ts';
import type { Vector } from '../grid/box.ts';
import type { CellArray, Varying } from '../grid/values.ts';

export interface Flow extends Enclosure {
  readonly omega: Omega;
  /** Those that are not given keep the scheme's defaults. */
  readonly parameters?: Parameters;
  readonly force?: Vector | Varying<Vector> | CellArray;
  readonly initial?: Enclosure['initial'] & { readonly velocity?: Vector | ((position: Vector) => Vector) | CellArray };
}
