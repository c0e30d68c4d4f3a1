/** The moments that a scheme relaxes: checked, classified, and able to say what the lattice aliases. */
import { InputError } from '../../common/errors.ts';
import type { RateRole } from '../../common/kernel.ts';
import { memo } from '../../common/memo.ts';
import { listOf } from '../../common/text.ts';
import { format } from '../algebra/format.ts';
import { Span } from '../algebra/linear.ts';
import { degreeOf, Polynomial } from '../algebra/polynomial.ts';
import { isZero, type Rational } from '../algebra/rational.ts';
import type { Lattice } from './lattice.ts';
import { compareMonomials, divisorsOf, type Monomial, monomialsIn, polynomialOf, tabulate } from './monomial.ts';

export interface Moment {
  readonly polynomial: Polynomial;
  readonly order: number;
  readonly role: RateRole;
}

export interface MomentSpace {
  readonly moments: readonly Moment[];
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
function spanOf(field: string, polynomials: readonly Polynomial[], { velocities }: Lattice): Span {
  if (polynomials.length !== velocities.length) {
    throw new InputError(`${field}: there are ${polynomials.length}, and ${velocities.length} velocities need as many`);
  }
  const span = new Span();
  for (const [index, polynomial] of polynomials.entries()) {
    const values = tabulate(polynomial, velocities);
    if (span.add(values)) continue;
    const earlier = span.divide(values).coefficients.flatMap((factor, other) => (isZero(factor) ? [] : other));
    const names = earlier.map((other) => mention(field, polynomials, other));
    const cause = names.length > 0 ? `depends on ${listOf(names, 'and')}` : 'is 0 at every velocity';
    throw new InputError(`${mention(field, polynomials, index)} ${cause} on this lattice; choose another`);
  }
  return span;
}

function checkConserved(polynomials: readonly Polynomial[], { axes }: Lattice): void {
  const conserved = ['', ...axes].map((monomial) => polynomialOf(monomial));
  if (conserved.some((expected, index) => !polynomials[index].equals(expected))) {
    const names = conserved.map((polynomial) => format(polynomial));
    throw new InputError(`moments: the cascade starts from the conserved ones, so list ${listOf(names, 'and')} first`);
  }
}

/** Shifting a moment by u brings in lower monomials. The cascade must have dealt with each of them already. */
function checkTriangular(polynomials: readonly Polynomial[], inMoments: MomentSpace['inMoments']): void {
  for (const [index, polynomial] of polynomials.entries()) {
    const { degree } = polynomial;
    const lower = monomialsIn(polynomial)
      .flatMap(([monomial]) => divisorsOf(monomial).map(({ divisor }) => divisor))
      .filter((divisor) => divisor.length < degree)
      .sort(compareMonomials);
    const missing = lower.find((monomial) => !inMoments(monomial).slice(index).every(isZero));
    if (missing === undefined) continue;
    throw new InputError(
      `moments: they give no triangular cascade: shifted by u, ${mention('moments', polynomials, index)} needs ` +
        `${format(polynomialOf(missing))}, which the earlier ones do not hold; list lower orders first`,
    );
  }
}

/** Of the second-order moments only the trace is free of shear. In one dimension it is the viscous stress itself. */
function roleOf(polynomial: Polynomial, { axes }: Lattice): RateRole {
  if (polynomial.degree !== 2) return polynomial.degree < 2 ? 'conserved' : 'other';
  const quadratic = polynomial.filter((term) => degreeOf(term) === 2);
  const trace = Polynomial.sum(axes.map((axis) => Polynomial.variable(axis, 2)));
  return axes.length > 1 && quadratic.equals(trace.times(quadratic.terms[0].coefficient)) ? 'other' : 'shear';
}

export function createMomentSpace(polynomials: readonly Polynomial[], lattice: Lattice): MomentSpace {
  const valuesOf = memo((monomial: Monomial) => tabulate(polynomialOf(monomial), lattice.velocities));
  if (new Span(['', ...lattice.axes].map(valuesOf)).size <= lattice.axes.length) {
    throw new InputError(
      `velocities: they do not span ${lattice.axes.length} dimensions; add some, or drop a component`,
    );
  }
  const span = spanOf('moments', polynomials, lattice);
  const inMoments = memo((monomial: Monomial) => span.divide(valuesOf(monomial)).coefficients);
  checkConserved(polynomials, lattice);
  checkTriangular(polynomials, inMoments);

  const independent = new Span();
  const monomials = polynomials
    .flatMap((polynomial) =>
      monomialsIn(polynomial)
        .map(([monomial]) => monomial)
        .sort(compareMonomials),
    )
    .filter((monomial) => independent.add(valuesOf(monomial)));
  const basis = monomials.map((monomial) => polynomialOf(monomial));
  return {
    moments: polynomials.map((polynomial) => ({
      polynomial,
      order: polynomial.degree,
      role: roleOf(polynomial, lattice),
    })),
    monomials,
    inMoments,
    reduce: memo((monomial) => Polynomial.combination(independent.divide(valuesOf(monomial)).coefficients, basis)),
  };
}

/** The cascade is triangular only if the basis and the moments span the same space at every step. */
export function checkBasis(basis: readonly Polynomial[], { moments }: MomentSpace, lattice: Lattice): void {
  const span = spanOf('basis', basis, lattice);
  for (const [index, { polynomial }] of moments.entries()) {
    const last = span.divide(tabulate(polynomial, lattice.velocities)).coefficients.findLastIndex((c) => !isZero(c));
    if (last <= index) continue;
    throw new InputError(
      `basis: it gives no triangular cascade: moments[${index}] (${format(polynomial)}) needs the later ` +
        `${mention('basis', basis, last)}; list the two in the same order`,
    );
  }
}
