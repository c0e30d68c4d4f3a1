/**
 * What one time step does to a small plane wave: the matrix diag(exp(−i k·e)) C(k), and its spectral radius. C is the
 * Jacobian J of the collision, and for each derivative the response to it, times its symbol, times its field.
 */
import { transpose } from '../algebra/linear.ts';
import { inner } from './dense.ts';
import { type Complex, dominant, eigenvalues, modulus } from './eigenvalues.ts';
import type { Jacobian, Vector } from './linearise.ts';
import type { Coupling, Step } from './step.ts';

/** What the stencil multiplies the wave exp(i k·x) by. */
export function symbolOf({ stencil }: Coupling, velocities: readonly Vector[], wavevector: Vector): Complex {
  const phases = stencil.map((_, i) => inner(velocities[i], wavevector));
  return {
    re: inner(
      stencil,
      phases.map((phase) => Math.cos(phase) - 1),
    ),
    im: inner(stencil, phases.map(Math.sin)),
  };
}

export interface Amplification {
  /** What one radius costs, in nanoseconds on a typical core. It sizes a search without looking at the clock. */
  readonly cost: number;
  radius(wavevector: Vector): number;
}

/** Below this share of the largest entry, what elimination leaves is rounding. */
const RANK_TOLERANCE = 1e-13;

function largestEntry(rows: readonly number[][]): { row: number; column: number; size: number } {
  let best = { row: 0, column: 0, size: 0 };
  for (const [row, entries] of rows.entries()) {
    for (let column = 0; column < entries.length; column++) {
      if (Math.abs(entries[column]) > best.size) best = { row, column, size: Math.abs(entries[column]) };
    }
  }
  return best;
}

/** J = A B, where A is the chosen columns of J, and B has as few rows as J has rank. By Gauss–Jordan elimination. */
function factorise(jacobian: Jacobian): { columns: number[]; rows: number[][] } {
  const pending = jacobian.map((row) => [...row]);
  const negligible = RANK_TOLERANCE * largestEntry(pending).size;
  const [columns, rows]: [number[], number[][]] = [[], []];
  for (let pivot = largestEntry(pending); pivot.size > negligible; pivot = largestEntry(pending)) {
    const [chosen] = pending.splice(pivot.row, 1);
    const unit = chosen.map((value) => value / chosen[pivot.column]);
    for (const other of [...rows, ...pending]) {
      const factor = other[pivot.column];
      for (let column = 0; column < unit.length; column++) other[column] -= factor * unit[column];
    }
    columns.push(pivot.column);
    rows.push(unit);
  }
  return { columns, rows };
}

/**
 * Each rate of 1 lowers the rank of J. With streaming S, the small matrix B S A has all the eigenvalues of S A B but its
 * zeros, so with only a shear rate any lattice in three dimensions comes down to 9 × 9. The rows of B span the fields too.
 */
export function amplificationOf({ velocities, jacobian, couplings }: Step): Amplification {
  const { columns, rows } = factorise([...jacobian, ...couplings.map(({ field }) => field)]);
  const size = rows.length;
  const a = Float64Array.from(jacobian.flatMap((row) => columns.map((column) => row[column])));
  const b = Float64Array.from(transpose(rows).flat());
  const matrix = { size, re: new Float64Array(size * size), im: new Float64Array(size * size) };
  const phases = new Float64Array(2 * velocities.length);

  function addCoupling(coupling: Coupling, wavevector: Vector): void {
    const symbol = symbolOf(coupling, velocities, wavevector);
    for (let row = 0; row < size; row++) {
      let [re, im] = [0, 0];
      for (let direction = 0; direction < velocities.length; direction++) {
        const weight = b[direction * size + row] * coupling.response[direction];
        re += weight * phases[2 * direction];
        im += weight * phases[2 * direction + 1];
      }
      for (let column = 0; column < size; column++) {
        const slope = coupling.field[columns[column]];
        matrix.re[row * size + column] += (re * symbol.re - im * symbol.im) * slope;
        matrix.im[row * size + column] += (re * symbol.im + im * symbol.re) * slope;
      }
    }
  }

  return {
    cost: 12 * size ** 3 + size ** 2 * (100 + 2 * (velocities.length - size) + 10 * couplings.length) + 3000,
    radius(wavevector) {
      const { re, im } = matrix;
      re.fill(0);
      im.fill(0);
      for (let direction = 0; direction < velocities.length; direction++) {
        let phase = 0;
        for (let axis = 0; axis < wavevector.length; axis++) phase -= velocities[direction][axis] * wavevector[axis];
        const cos = Math.cos(phase);
        const sin = Math.sin(phase);
        phases[2 * direction] = cos;
        phases[2 * direction + 1] = sin;
        for (let row = 0; row < size; row++) {
          const weight = b[direction * size + row];
          if (weight === 0) continue;
          for (let column = 0; column < size; column++) {
            const product = weight * a[direction * size + column];
            re[row * size + column] += cos * product;
            im[row * size + column] += sin * product;
          }
        }
      }
      for (const coupling of couplings) addCoupling(coupling, wavevector);
      return modulus(dominant(eigenvalues(matrix)));
    },
  };
}
