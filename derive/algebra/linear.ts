/** Exact linear algebra, all of it from one idea: a span that grows a vector at a time. */
import { isZero, ONE, type Rational, ZERO } from './rational.ts';

export type Rationals = readonly Rational[];

export function dot(left: Rationals, right: Rationals): Rational {
  let sum = ZERO;
  for (const [index, entry] of left.entries()) {
    if (!isZero(entry) && !isZero(right[index])) sum = sum.add(entry.mul(right[index]));
  }
  return sum;
}

/** target += factor · source. */
function addMultiple(target: Rational[], factor: Rational, source: Rationals): void {
  for (const [index, entry] of source.entries()) {
    if (!isZero(entry)) target[index] = target[index].add(factor.mul(entry));
  }
}

interface EchelonRow {
  readonly pivot: number;
  readonly entries: Rationals;
  /** The row as a combination of the members. */
  readonly origin: Rationals;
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
    const remainder = [...vector];
    const coefficients = this.rows.map(() => ZERO);
    for (const { pivot, entries, origin } of this.rows) {
      if (isZero(remainder[pivot])) continue;
      const factor = remainder[pivot].div(entries[pivot]);
      addMultiple(remainder, factor.neg(), entries);
      addMultiple(coefficients, factor, origin);
    }
    return { coefficients, remainder };
  }

  /** The vector as a combination of the members, if it is one. */
  express(vector: Rationals): Rational[] | undefined {
    const { coefficients, remainder } = this.divide(vector);
    return remainder.every(isZero) ? coefficients : undefined;
  }

  /** Makes the vector a member, unless it depends on those there are. */
  add(vector: Rationals): boolean {
    const { coefficients, remainder } = this.divide(vector);
    const pivot = remainder.findIndex((entry) => !isZero(entry));
    if (pivot < 0) return false;
    this.rows.push({ pivot, entries: remainder, origin: [...coefficients.map((entry) => entry.neg()), ONE] });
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
