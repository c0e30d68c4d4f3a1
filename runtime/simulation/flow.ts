/** What a simulation is made from, in lattice units. Cell (i, j, k) has its centre at (i + ½, j + ½, k + ½) times the spacing. */
import type { Omega, Parameters } from '../../common/rates.ts';
import type { Enclosure, ScalarConditions } from '../boundaries/enclosure.ts';
import type { Vector } from '../grid/box.ts';
import type { CellArray, Varying } from '../grid/values.ts';

export type ScalarFlow = ScalarConditions;

export interface Flow extends Enclosure {
  readonly omega: Omega;
  /** Those that are not given keep the scheme's defaults. */
  readonly parameters?: Parameters;
  readonly force?: Vector | Varying<Vector> | CellArray;
  readonly initial?: Enclosure['initial'] & {
    readonly velocity?: Vector | ((position: Vector) => Vector) | CellArray;
    /** For a kernel that conserves energy. Default: 1, the lattice's own. */
    readonly temperature?: ScalarFlow['initial'];
    /** Whether the density is then changed so that the pressure holds up what it can of the force. */
    readonly balanced?: boolean;
  };
  /** By the names that the kernel has for them. An input that is left out has its default. */
  readonly scalars?: Readonly<Record<string, ScalarFlow>>;
  readonly inputs?: Readonly<Record<string, number | Varying<number> | CellArray>>;
}
