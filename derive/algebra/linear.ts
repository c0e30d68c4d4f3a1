/** Exact linear algebra, all of it from one idea: a span that grows a vector at a time. */
import { isZero, type Rational, rational, ZERO } from './rational.ts';

export type Rationals = readonly Rational[];

/** a + b c, with one reduction to lowest terms where two operations would take two. */
function plusProduct(a: Rational, b: Rational, c: Rational): Rational {
  const below = b.d * c.d;
  return rational(a.s * a.n * below + b.s * c.s * b.n * c.n * a.d, a.d * below);
}

export function dot(left: Rationals, right: Rationals): Rational {
  let sum = ZERO;
  for (let index = 0; index < left.length; index++) {
    if (!isZero(left[index]) && !isZero(right[index])) sum = plusProduct(sum, left[index], right[index]);
  }
  return sum;
}

/** target += factor · source. */
function addMultiple(target: Rational[], factor: Rational, source: Rationals): void {
  for (let index = 0; index < source.length; index++) {
    if (!isZero(source[index])) target[index] = plusProduct(target[index], factor, source[index]);
  }
}

interface EchelonRow {
  readonly pivot: number;
  readonly entries: Rationals;
  /** The row is its member less these multiples of the rows before it. */
  readonly shares: Rationals;
}

export class Span {
  private readonly rows: EchelonRow[] = [];

  constructor(members: readonly Rationals[] = []) {
    for (const member of members) this.add(member);
  }

  get size(): number {
    return this.rows.length;
  }

  /** Splits a vector into a combination of the members and a remainder, which is linear in the vector. */
  divide(vector: Rationals): { coefficients: Rational[]; remainder: Rational[] } {
    const { shares: coefficients, remainder } = this.reduce(vector);
    for (let index = this.rows.length - 1; index > 0; index--) {
      if (!isZero(coefficients[index])) addMultiple(coefficients, coefficients[index].neg(), this.rows[index].shares);
    }
    return { coefficients, remainder };
  }

  /** The same in the rows, which is half the work, and is all that a remainder takes. */
  reduce(vector: Rationals): { shares: Rational[]; remainder: Rational[] } {
    const remainder = [...vector];
    const shares = this.rows.map(({ pivot, entries }) => {
      if (isZero(remainder[pivot])) return ZERO;
      const share = remainder[pivot].div(entries[pivot]);
      addMultiple(remainder, share.neg(), entries);
      return share;
    });
    return { shares, remainder };
  }

  /** The vector as a combination of the members, if it is one. */
  express(vector: Rationals): Rational[] | undefined {
    const { coefficients, remainder } = this.divide(vector);
    return remainder.every(isZero) ? coefficients : undefined;
  }

  /** Makes the vector a member, unless it depends on those there are. */
  add(vector: Rationals): boolean {
    const { shares, remainder } = this.reduce(vector);
    const pivot = remainder.findIndex((entry) => !isZero(entry));
    if (pivot < 0) return false;
    this.rows.push({ pivot, entries: remainder, shares });
    return true;
  }
}

export function transpose<T>(matrix: readonly (readonly T[])[]): T[][] {
  return (matrix[0] ?? []).map((_, column) => matrix.map((row) => row[column]));
}

/** The x for which matrix · x = right. The matrix must be square and regular. */
export function solve(matrix: readonly Rationals[], right: Rationals): Rational[] {
  return new Span(transpose(matrix)).divide(right).coefficients;
}

/** A basis of the span of the rows in which each has a leading 1, with zeros above and below it. */
export function reducedEchelon(matrix: readonly Rationals[]): Rational[][] {
  const pending = matrix.map((row) => [...row]);
  const done: Rational[][] = [];
  for (let column = 0; column < (matrix[0]?.length ?? 0); column++) {
    const index = pending.findIndex((row) => !isZero(row[column]));
    if (index < 0) continue;
    const [row] = pending.splice(index, 1);
    const pivot = row.map((entry) => entry.div(row[column]));
    for (const other of [...done, ...pending]) addMultiple(other, other[column].neg(), pivot);
    done.push(pivot);
  }
  return done;
}
