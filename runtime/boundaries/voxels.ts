/**
 * Which cells the solids cover, as runs along x. A row is worked out when it is first asked for, so a process pays only
 * for its own block. What sticks out through a periodic face comes back in through the opposite one.
 */

import type { Vector } from '../grid/box.ts';
import { modulo } from '../grid/box.ts';
import type { Solid } from './enclosure.ts';

/** A cell's centre is inside this solid once it is moved by `shift`. */
export interface Cover {
  readonly solid: number;
  readonly shift: Vector;
}

/** The cells of a row from `from` up to `to`. */
interface Covered extends Cover {
  readonly from: number;
  readonly to: number;
}

const NONE: readonly Covered[] = [];

/** With half a cell to spare, for rounding. */
function reaches({ bounds }: Solid, axis: number, coordinate: number): boolean {
  return !bounds || (coordinate >= bounds.from[axis] - 0.5 && coordinate <= bounds.to[axis] + 0.5);
}

export class Voxels {
  private readonly solids: readonly Solid[];
  private readonly nx: number;
  private readonly ny: number;
  private readonly nz: number;
  private readonly shifts: readonly Vector[];
  private readonly planes: (readonly Covered[] | undefined)[][];

  /** `size` has an entry for each dimension of the flow, and `periodic` one for each of x, y and z. */
  constructor(solids: readonly Solid[], size: Vector, periodic: readonly boolean[]) {
    const [nx, ny = 1, nz = 1] = size;
    this.solids = solids;
    this.nx = nx;
    this.ny = ny;
    this.nz = nz;
    this.shifts = [0, 1, 2].map((axis) => (periodic[axis] && axis < size.length ? [0, -size[axis], size[axis]] : [0]));
    this.planes = new Array(solids.length > 0 ? nz : 0);
  }

  runs(y: number, z: number): readonly Covered[] {
    if (this.solids.length === 0) return NONE;
    this.planes[z] ??= new Array(this.ny);
    const rows = this.planes[z];
    rows[y] ??= this.findCovered(y, z);
    return rows[y];
  }

  has(x: number, y: number, z: number): boolean {
    const runs = this.runs(y, z);
    for (let i = 0; i < runs.length; i++) if (x >= runs[i].from && x < runs[i].to) return true;
    return false;
  }

  inGrid(x: number, y: number, z: number): boolean {
    return x >= 0 && x < this.nx && y >= 0 && y < this.ny && z >= 0 && z < this.nz;
  }

  /** The cell may lie beyond a periodic face. */
  covering(x: number, y: number, z: number): readonly Cover[] {
    if (this.inGrid(x, y, z)) return this.runs(y, z).filter(({ from, to }) => x >= from && x < to);
    const [i, j, k] = [modulo(x, this.nx), modulo(y, this.ny), modulo(z, this.nz)];
    return this.covering(i, j, k).map(({ solid, shift }) => ({
      solid,
      shift: [shift[0] + i - x, shift[1] + j - y, shift[2] + k - z],
    }));
  }

  private findCovered(y: number, z: number): readonly Covered[] {
    const runs: Covered[] = [];
    const [alongX, alongY, alongZ] = this.shifts;
    for (let solid = 0; solid < this.solids.length; solid++) {
      for (const dz of alongZ) {
        if (!reaches(this.solids[solid], 2, z + 0.5 + dz)) continue;
        for (const dy of alongY) {
          if (!reaches(this.solids[solid], 1, y + 0.5 + dy)) continue;
          const spans = this.solids[solid].spans(y + 0.5 + dy, z + 0.5 + dz);
          for (let i = 0; i < spans.length; i += 2) {
            for (const dx of alongX) {
              // A centre on the entry is inside, and one on the exit is not.
              const from = Math.max(0, Math.ceil(spans[i] - dx - 0.5));
              const to = Math.min(this.nx, Math.ceil(spans[i + 1] - dx - 0.5));
              if (from < to) runs.push({ from, to, solid, shift: [dx, dy, dz] });
            }
          }
        }
      }
    }
    return runs.length > 0 ? runs : NONE;
  }
}
