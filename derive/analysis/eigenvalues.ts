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

const ZERO: Complex = { re: 0, im: 0 };
const MOST_SWEEPS = 300;

/** Its square is still a normal double. */
const TINY = 1e-140;

/** How far rounding moves the sums of powers of the eigenvalues, with room to spare. */
const ROUNDING = 2e-13;

/** Rounding scatters no repeated eigenvalue of ours further than this. */
const WIDEST_CLUSTER = 0.05;

const plus = (a: Complex, b: Complex): Complex => ({ re: a.re + b.re, im: a.im + b.im });
const minus = (a: Complex, b: Complex): Complex => ({ re: a.re - b.re, im: a.im - b.im });
const times = (a: Complex, b: Complex): Complex => ({ re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re });
const scaled = ({ re, im }: Complex, factor: number): Complex => ({ re: re * factor, im: im * factor });

export const modulus = ({ re, im }: Complex): number => Math.sqrt(re * re + im * im);

/** Either of the two. */
function squareRoot(z: Complex): Complex {
  const larger = Math.sqrt((modulus(z) + Math.abs(z.re)) / 2);
  const smaller = larger > 0 ? z.im / (2 * larger) : 0;
  return z.re < 0 ? { re: smaller, im: larger } : { re: larger, im: smaller };
}

function entry({ size, re, im }: ComplexMatrix, row: number, column: number): Complex {
  return { re: re[row * size + column], im: im[row * size + column] };
}

/** Within a factor of √2 of the modulus of the entry to the left of the diagonal. */
function subdiagonal({ size, re, im }: ComplexMatrix, row: number): number {
  return Math.abs(re[row * size + row - 1]) + Math.abs(im[row * size + row - 1]);
}

/** The rows and columns that are still being worked on. */
interface Window {
  readonly first: number;
  readonly last: number;
}

/**
 * Rotates rows i and i + 1 by the unitary [c s; −s* c] that clears the entry under (i, left), once that is less `shift`.
 * Then it undoes the rotation on columns i and i + 1, down to row `bottom`. A search spends its time here, so the complex
 * arithmetic is written out.
 */
function rotate(
  { size, re, im }: ComplexMatrix,
  window: Window,
  i: number,
  left: number,
  bottom: number,
  shift = ZERO,
): void {
  const start = i * size + left;
  const topRe = re[start] - shift.re;
  const topIm = im[start] - shift.im;
  const upper = Math.sqrt(topRe * topRe + topIm * topIm);
  const lower = re[start + size] ** 2 + im[start + size] ** 2;
  if (lower < TINY) return;
  const length = Math.sqrt(upper * upper + lower);
  const phaseRe = upper < TINY ? 1 : topRe / upper;
  const phaseIm = upper < TINY ? 0 : topIm / upper;
  const c = upper / length;
  const sr = (phaseRe * re[start + size] + phaseIm * im[start + size]) / length;
  const si = (phaseIm * re[start + size] - phaseRe * im[start + size]) / length;
  for (let p = start, end = i * size + window.last; p <= end; p++) {
    const ar = re[p];
    const ai = im[p];
    const br = re[p + size];
    const bi = im[p + size];
    re[p] = c * ar + sr * br - si * bi;
    im[p] = c * ai + sr * bi + si * br;
    re[p + size] = c * br - sr * ar - si * ai;
    im[p + size] = c * bi - sr * ai + si * ar;
  }
  for (let p = window.first * size + i, end = bottom * size + i; p <= end; p += size) {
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

function toHessenberg(matrix: ComplexMatrix): void {
  const whole = { first: 0, last: matrix.size - 1 };
  for (let column = 0; column < whole.last; column++) {
    for (let row = whole.last - 1; row > column; row--) rotate(matrix, whole, row, column, whole.last);
  }
}

/** Wilkinson's shift: the eigenvalue of the last 2 × 2 window that is nearer to its corner. */
function shiftOf(matrix: ComplexMatrix, last: number): Complex {
  const corner = entry(matrix, last, last);
  const half = scaled(minus(entry(matrix, last - 1, last - 1), corner), 0.5);
  const coupling = times(entry(matrix, last - 1, last), entry(matrix, last, last - 1));
  const root = squareRoot(plus(times(half, half), coupling));
  return plus(corner, half.re * root.re + half.im * root.im > 0 ? minus(half, root) : plus(half, root));
}

/** One implicit QR step, which chases a bulge down the window. */
function sweep(matrix: ComplexMatrix, window: Window, shift: Complex): void {
  const { first, last } = window;
  rotate(matrix, window, first, first, Math.min(first + 2, last), shift);
  for (let i = first + 1; i < last; i++) rotate(matrix, window, i, i - 1, Math.min(i + 2, last));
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
    while (first > 0 && subdiagonal(matrix, first) > negligible) first--;
    if (first === last) {
      found.push(entry(matrix, last, last));
      last--;
      sweeps = 0;
    } else if (sweeps > MOST_SWEEPS) {
      throw new CheckError(`the eigenvalues have not converged after ${MOST_SWEEPS} sweeps`);
    } else {
      // A symmetric spectrum can hold the usual shift in a cycle, which an odd one breaks.
      const kick = sweeps % 10 === 0 ? subdiagonal(matrix, last) : 0;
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
  const mean = scaled(values.reduce(plus), 1 / values.length);
  const offsets = values.map((value) => minus(value, mean));
  let powers = offsets;
  for (let order = 2; order <= values.length; order++) {
    powers = powers.map((power, index) => times(power, offsets[index]));
    if (modulus(powers.reduce(plus)) > ROUNDING) return undefined;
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
