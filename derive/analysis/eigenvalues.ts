/**
 * The eigenvalues of a complex matrix, by Hessenberg reduction and shifted QR.
 * It is our own because mathjs and ml-matrix fail or hang on the repeated eigenvalues of symmetric wavevectors.
 */
import { CheckError } from '../../common/errors.ts';

export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** Square, row after row. */
export interface ComplexMatrix {
  readonly size: number;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

const MOST_SWEEPS = 300;

/** How far rounding moves the sums of powers of the eigenvalues, with room to spare. */
const ROUNDING = 2e-13;

/** Rounding scatters no repeated eigenvalue of ours further than this. */
const WIDEST_CLUSTER = 0.05;

const minus = (a: Complex, b: Complex): Complex => ({ re: a.re - b.re, im: a.im - b.im });
const times = (a: Complex, b: Complex): Complex => ({ re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re });
const scaled = ({ re, im }: Complex, factor: number): Complex => ({ re: re * factor, im: im * factor });
const sum = (values: readonly Complex[]): Complex => values.reduce((a, b) => ({ re: a.re + b.re, im: a.im + b.im }));

export const modulus = ({ re, im }: Complex): number => Math.sqrt(re * re + im * im);

function squareRoot(z: Complex): Complex {
  const part = (sign: number): number => Math.sqrt(Math.max(0, modulus(z) + sign * z.re) / 2);
  return { re: part(1), im: z.im < 0 ? -part(-1) : part(-1) };
}

function entry({ size, re, im }: ComplexMatrix, row: number, column: number): Complex {
  return { re: re[row * size + column], im: im[row * size + column] };
}

/** The unitary matrix [c s; −s* c], with c real. */
interface Rotation extends Complex {
  readonly c: number;
}

/** The rotation that takes (a, b) to (r, 0). */
function rotationOf(a: Complex, b: Complex): Rotation {
  const [first, second] = [modulus(a), modulus(b)];
  if (second < 1e-100) return { c: 1, re: 0, im: 0 };
  if (first < 1e-100) return { c: 0, re: 1, im: 0 };
  const length = Math.sqrt(first * first + second * second);
  const scale = 1 / (first * length);
  return { c: first / length, re: (a.re * b.re + a.im * b.im) * scale, im: (a.im * b.re - a.re * b.im) * scale };
}

/** Rotates rows i and i + 1 from column `left`, and undoes that on columns i and i + 1 down to row `bottom`. */
function rotate(
  { size, re, im }: ComplexMatrix,
  { c, re: sr, im: si }: Rotation,
  i: number,
  block: Block,
  left: number,
  bottom: number,
): void {
  for (let p = i * size + left, end = i * size + block.last; p <= end; p++) {
    const ar = re[p];
    const ai = im[p];
    const br = re[p + size];
    const bi = im[p + size];
    re[p] = c * ar + sr * br - si * bi;
    im[p] = c * ai + sr * bi + si * br;
    re[p + size] = c * br - sr * ar - si * ai;
    im[p + size] = c * bi - sr * ai + si * ar;
  }
  for (let p = block.first * size + i, end = bottom * size + i; p <= end; p += size) {
    const ar = re[p];
    const ai = im[p];
    const br = re[p + 1];
    const bi = im[p + 1];
    re[p] = c * ar + sr * br + si * bi;
    im[p] = c * ai + sr * bi - si * br;
    re[p + 1] = c * br - sr * ar + si * ai;
    im[p + 1] = c * bi - sr * ai - si * ar;
  }
}

/** The rows and columns that are still being worked on. */
interface Block {
  readonly first: number;
  readonly last: number;
}

function toHessenberg(matrix: ComplexMatrix): void {
  const whole = { first: 0, last: matrix.size - 1 };
  for (let column = 0; column < whole.last; column++) {
    for (let row = whole.last - 1; row > column; row--) {
      const rotation = rotationOf(entry(matrix, row, column), entry(matrix, row + 1, column));
      rotate(matrix, rotation, row, whole, column, whole.last);
    }
  }
}

/** Wilkinson's shift: the eigenvalue of the last 2 × 2 block that is nearer to its corner. */
function shiftOf(matrix: ComplexMatrix, last: number): Complex {
  const corner = entry(matrix, last, last);
  const half = scaled(minus(entry(matrix, last - 1, last - 1), corner), 0.5);
  const root = squareRoot(
    sum([times(half, half), times(entry(matrix, last - 1, last), entry(matrix, last, last - 1))]),
  );
  return sum([corner, half, scaled(root, half.re * root.re + half.im * root.im > 0 ? -1 : 1)]);
}

/** One implicit QR step, which chases a bulge down the block. */
function sweep(matrix: ComplexMatrix, block: Block, shift: Complex): void {
  const { first, last } = block;
  for (let i = first; i < last; i++) {
    const left = Math.max(first, i - 1);
    const top = i === first ? minus(entry(matrix, i, i), shift) : entry(matrix, i, left);
    rotate(matrix, rotationOf(top, entry(matrix, i + 1, left)), i, block, left, Math.min(i + 2, last));
  }
}

/** It overwrites the matrix. */
export function eigenvalues(matrix: ComplexMatrix): Complex[] {
  let squares = 0;
  for (let i = 0; i < matrix.re.length; i++) squares += matrix.re[i] ** 2 + matrix.im[i] ** 2;
  const negligible = Number.EPSILON * Math.sqrt(squares);
  toHessenberg(matrix);
  const found: Complex[] = [];
  for (let last = matrix.size - 1, sweeps = 1; last >= 0; sweeps++) {
    let first = last;
    while (first > 0 && modulus(entry(matrix, first, first - 1)) > negligible) first--;
    if (first === last) {
      found.push(entry(matrix, last, last));
      last--;
      sweeps = 0;
    } else if (sweeps > MOST_SWEEPS) {
      throw new CheckError(`the eigenvalues have not converged after ${MOST_SWEEPS} sweeps`);
    } else {
      // A symmetric spectrum can hold the usual shift in a cycle, which an odd one breaks.
      const kick = sweeps % 10 === 0 ? modulus(entry(matrix, last, last - 1)) : 0;
      sweep(matrix, { first, last }, minus(shiftOf(matrix, last), { re: 0.75 * kick, im: 0.4 * kick }));
    }
  }
  return found;
}

/**
 * Rounding ε scatters a defective eigenvalue of multiplicity m over a ring of radius ε^(1/m), but it leaves the mean
 * alone, and each sum of powers about the mean stays near ε. Gives the mean, if the values are such a cluster.
 */
function commonValue(values: readonly Complex[]): Complex | undefined {
  const mean = scaled(sum(values), 1 / values.length);
  const offsets = values.map((value) => minus(value, mean));
  let powers = offsets;
  for (let order = 2; order <= values.length; order++) {
    powers = powers.map((power, index) => times(power, offsets[index]));
    if (modulus(sum(powers)) > ROUNDING) return undefined;
  }
  return mean;
}

/** The eigenvalue of largest modulus, right to rounding even if it is defective. */
export function dominant(values: readonly Complex[]): Complex {
  const top = values.reduce((a, b) => (modulus(b) > modulus(a) ? b : a));
  const distance = (value: Complex): number => modulus(minus(value, top));
  const near = values.filter((value) => distance(value) < WIDEST_CLUSTER).sort((a, b) => distance(a) - distance(b));
  for (let count = near.length; count > 1; count--) {
    const cluster = near.slice(0, count);
    const mean = commonValue(cluster);
    if (!mean) continue;
    const rest = values.filter((value) => !cluster.includes(value));
    return dominant([mean, ...rest]);
  }
  return top;
}
