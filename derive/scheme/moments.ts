/** The moments that a scheme relaxes: checked, classified, and able to say what the lattice aliases. */
import { range } from '../../common/collections.ts';
import { InputError } from '../../common/errors.ts';
import type { RateRole } from '../../common/kernel.ts';
import { memo } from '../../common/memo.ts';
import { listOf } from '../../common/text.ts';
import { format } from '../algebra/format.ts';
import { Span } from '../algebra/linear.ts';
import { degreeOf, Polynomial } from '../algebra/polynomial.ts';
import { isZero, type Rational } from '../algebra/rational.ts';
import type { Lattice } from './lattice.ts';
import {
  AXES,
  compareMonomials,
  divisorsOf,
  type Monomial,
  monomialsIn,
  polynomialOf,
  tabulate,
  valuesOf,
} from './monomial.ts';

export interface Moment {
  readonly polynomial: Polynomial;
  readonly order: number;
  readonly role: RateRole;
}

export interface MomentSpace {
  readonly moments: readonly Moment[];
  /** The indices of the moments, in an order in which each needs only those before it. */
  readonly sequence: readonly number[];
  /** As many independent monomials as there are velocities. Formulas use the raw moments of these alone. */
  readonly monomials: readonly Monomial[];
  /** What a monomial equals on the lattice, as coefficients of `moments`. */
  inMoments(monomial: Monomial): readonly Rational[];
  /** What a monomial equals on the lattice, as a polynomial of `monomials`: x³ is x where the speeds are 0 and ±1. */
  reduce(monomial: Monomial): Polynomial;
}

function mention(field: string, polynomials: readonly Polynomial[], index: number): string {
  return `${field}[${index}] (${format(polynomials[index])})`;
}

/** Checks that the polynomials are a basis on the lattice. */
function spanOf(field: string, polynomials: readonly Polynomial[], lattice: Lattice): Span {
  const { velocities } = lattice;
  if (polynomials.length !== velocities.length) {
    throw new InputError(`${field}: there are ${polynomials.length}, and ${velocities.length} velocities need as many`);
  }
  const span = new Span();
  for (const [index, polynomial] of polynomials.entries()) {
    const values = tabulate(polynomial, lattice);
    if (span.add(values)) continue;
    const earlier = span.divide(values).coefficients.flatMap((factor, other) => (isZero(factor) ? [] : other));
    const names = earlier.map((other) => mention(field, polynomials, other));
    const cause = names.length > 0 ? `depends on ${listOf(names, 'and')}` : 'is 0 at every velocity';
    throw new InputError(`${mention(field, polynomials, index)} ${cause} on this lattice; choose another`);
  }
  return span;
}

function checkConserved(polynomials: readonly Polynomial[], { axes }: Lattice): void {
  const lowest = ['', ...axes].map((monomial) => polynomialOf(monomial));
  if (lowest.every((expected) => polynomials.some((polynomial) => polynomial.equals(expected)))) return;
  const names = lowest.map((polynomial) => format(polynomial));
  throw new InputError(`moments: they must include ${listOf(names, 'and')}, each just so`);
}

/** Shifting a moment by u brings in lower monomials. Gives the first that the moments before it do not hold. */
function firstGap(
  polynomials: readonly Polynomial[],
  inMoments: MomentSpace['inMoments'],
  sequence: readonly number[],
): { index: number; missing: Monomial } | undefined {
  for (const [place, index] of sequence.entries()) {
    const { degree } = polynomials[index];
    const missing = monomialsIn(polynomials[index])
      .flatMap(([monomial]) => divisorsOf(monomial).map(({ divisor }) => divisor))
      .filter((divisor) => divisor.length < degree)
      .sort(compareMonomials)
      .find((monomial) => sequence.slice(place).some((later) => !isZero(inMoments(monomial)[later])));
    if (missing !== undefined) return { index, missing };
  }
  return undefined;
}

/** The order of the list if that will do, and otherwise lower orders first. */
function sequenceOf(
  polynomials: readonly Polynomial[],
  inMoments: MomentSpace['inMoments'],
  { axes }: Lattice,
): number[] {
  const listed = range(polynomials.length);
  const startsRight = ['', ...axes].every((monomial, index) => polynomials[index].equals(polynomialOf(monomial)));
  if (startsRight && !firstGap(polynomials, inMoments, listed)) return listed;
  const sorted = listed.toSorted((a, b) => polynomials[a].degree - polynomials[b].degree);
  const gap = firstGap(polynomials, inMoments, sorted);
  if (!gap) return sorted;
  throw new InputError(
    `moments: in no order do they give a triangular cascade: shifted by u, ${mention('moments', polynomials, gap.index)} ` +
      `needs ${format(polynomialOf(gap.missing))}, which those of lower order do not hold; choose moments of lower order`,
  );
}

/** Whether the moments are listed in the order of their sequence, as the paper's cascade needs. */
export function isInSequence({ sequence, moments }: MomentSpace): boolean {
  const first = moments.slice(1, moments.filter(({ order }) => order === 1).length + 1);
  const axesInOrder = first.every(({ polynomial }, axis) => polynomial.equals(Polynomial.variable(AXES[axis])));
  return axesInOrder && sequence.every((index, place) => index === place);
}

/** Whether it is x² + y² + z², but for a factor and lower terms. */
export function isEnergy(polynomial: Polynomial, { axes }: Pick<Lattice, 'axes'>): boolean {
  const quadratic = polynomial.filter((term) => degreeOf(term) === 2);
  const trace = Polynomial.sum(axes.map((axis) => Polynomial.variable(axis, 2)));
  return polynomial.degree === 2 && quadratic.equals(trace.times(quadratic.terms[0].coefficient));
}

/** Whether a fluid conserves its energy, and so has a temperature in each cell. */
export function isThermal(
  outline: Pick<Lattice, 'axes'> & Pick<MomentSpace, 'moments'> & { carried: boolean; compressible: boolean },
): boolean {
  const { carried, compressible, moments } = outline;
  return (
    !carried &&
    compressible &&
    moments.some(({ role, polynomial }) => role === 'conserved' && isEnergy(polynomial, outline))
  );
}

/** Of the second-order moments only the trace is free of shear. In one dimension it is the viscous stress itself. */
function roleOf(polynomial: Polynomial, { axes }: Lattice, conservedOrder: number): RateRole {
  if (polynomial.degree !== conservedOrder + 1) return polynomial.degree <= conservedOrder ? 'conserved' : 'other';
  // The first moments of a scalar take `omega`, as the shear of a fluid does.
  if (polynomial.degree === 1) return 'shear';
  return axes.length > 1 && isEnergy(polynomial, { axes }) ? 'other' : 'shear';
}

export function createMomentSpace(
  polynomials: readonly Polynomial[],
  lattice: Lattice,
  conservedOrder: number,
): MomentSpace {
  const columnOf = memo((monomial: Monomial) => valuesOf(monomial, lattice));
  if (new Span(['', ...lattice.axes].map(columnOf)).size <= lattice.axes.length) {
    throw new InputError(
      `velocities: they do not span ${lattice.axes.length} dimensions; add some, or drop a component`,
    );
  }
  const span = spanOf('moments', polynomials, lattice);
  const inMoments = memo((monomial: Monomial) => span.divide(columnOf(monomial)).coefficients);
  checkConserved(polynomials, lattice);
  const sequence = sequenceOf(polynomials, inMoments, lattice);

  const independent = new Span();
  const monomials = sequence
    .flatMap((index) =>
      monomialsIn(polynomials[index])
        .map(([monomial]) => monomial)
        .sort(compareMonomials),
    )
    .filter((monomial) => independent.add(columnOf(monomial)));
  const basis = monomials.map((monomial) => polynomialOf(monomial));
  return {
    moments: polynomials.map((polynomial) => ({
      polynomial,
      order: polynomial.degree,
      role: roleOf(polynomial, lattice, conservedOrder),
    })),
    sequence,
    monomials,
    inMoments,
    reduce: memo((monomial) => Polynomial.combination(independent.divide(columnOf(monomial)).coefficients, basis)),
  };
}

/** The cascade is triangular only if the basis and the moments span the same space at every step. */
export function checkBasis(basis: readonly Polynomial[], { moments }: MomentSpace, lattice: Lattice): void {
  const span = spanOf('basis', basis, lattice);
  for (const [index, { polynomial }] of moments.entries()) {
    const last = span.divide(tabulate(polynomial, lattice)).coefficients.findLastIndex((c) => !isZero(c));
    if (last <= index) continue;
    throw new InputError(
      `basis: it gives no triangular cascade: moments[${index}] (${format(polynomial)}) needs the later ` +
        `${mention('basis', basis, last)}; list the two in the same order`,
    );
  }
}
