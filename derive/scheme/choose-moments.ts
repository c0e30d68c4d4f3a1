/**
 * Chooses the moments for a lattice, lowest orders first.
 *
 * Candidates come in families that every permutation and reflection of the axes maps to themselves. From each we take
 * the part that is orthogonal to what the lattice aliases, which its symmetries preserve as well. So the collision
 * commutes with those symmetries, and nothing depends on the order of the velocities.
 */
import { groupBy } from '../../common/collections.ts';
import { InputError } from '../../common/errors.ts';
import { dot, reducedEchelon, Span, transpose } from '../algebra/linear.ts';
import { degreeOf, Polynomial } from '../algebra/polynomial.ts';
import { content, type Rational } from '../algebra/rational.ts';
import { type Lattice, latticeLimits } from './lattice.ts';
import {
  type Axis,
  compareMonomials,
  exponentsOf,
  type Monomial,
  momentOf,
  monomialsOfDegree,
  parityOf,
  polynomialOf,
  tabulate,
} from './monomial.ts';
import { hermiteOf, isRounded } from './weights.ts';

/** Scales a polynomial to coprime whole coefficients. */
export function primitive(polynomial: Polynomial): Polynomial {
  return polynomial.times(content(polynomial.terms.map(({ coefficient }) => coefficient)).inverse());
}

/** a − b, a + b − 2c, …: orthogonal to each other and to the sum. */
function differences(parts: readonly Polynomial[]): Polynomial[] {
  return parts.slice(1).map((part, index) => Polynomial.sum(parts.slice(0, index + 1)).minus(part.times(index + 1)));
}

/** The permutations of one monomial give two families: the sums of those of equal parity, and their differences. */
function familiesOf(degree: number, axes: readonly Axis[]): Polynomial[][] {
  const shape = (monomial: Monomial): string => exponentsOf(monomial).sort().join();
  const orbits = groupBy(monomialsOfDegree(degree, axes).sort(compareMonomials), shape);
  return [...orbits.values()].flatMap((orbit) => {
    const classes = [...groupBy(orbit, parityOf)]
      .sort(([a], [b]) => compareMonomials(a, b))
      .map(([, monomials]) => monomials.map((monomial) => polynomialOf(monomial)));
    const families = [classes.map(Polynomial.sum), classes.flatMap(differences)];
    // At second order this puts shear before bulk.
    return degree === 2 ? families.reverse() : families;
  });
}

/** The combinations of a family that are orthogonal to all its combinations that `known` already holds. */
function newPart(family: readonly Polynomial[], known: Span, lattice: Lattice): Polynomial[] {
  const remainders = family.map((member) => known.reduce(tabulate(member, lattice)).remainder);
  const squaredNorms = family.map(({ terms }) => {
    const coefficients = terms.map(({ coefficient }) => coefficient);
    return dot(coefficients, coefficients);
  });
  const rows = transpose(remainders).map((row) => row.map((entry, index) => entry.div(squaredNorms[index])));
  return reducedEchelon(rows).map((row) => primitive(Polynomial.combination(row, family)));
}

function homogeneousMoments(lattice: Lattice): Polynomial[] {
  const moments: Polynomial[] = [];
  const known = new Span();
  for (let degree = 0; moments.length < lattice.velocities.length; degree++) {
    if (degree > latticeLimits.order) {
      throw new InputError(`velocities: they need moments past order ${latticeLimits.order}; use fewer along one line`);
    }
    for (const family of familiesOf(degree, lattice.axes)) {
      for (const moment of newPart(family, known, lattice)) {
        known.add(tabulate(moment, lattice));
        moments.push(moment);
      }
    }
  }
  return moments;
}

/** Each monomial becomes a product of Hermite polynomials. */
function inHermite(polynomial: Polynomial, cs2: Rational): Polynomial {
  // Conserved terms would relax nothing, and a linear one would give the higher moments a share of the force.
  const moment = momentOf(polynomial, (monomial) => hermiteOf(monomial, cs2)).filter((term) => degreeOf(term) > 1);
  // Whole coefficients would have dozens of digits, and overflow in f32.
  return isRounded(cs2) ? moment : primitive(moment);
}

/**
 * With speeds above 1, a plain x³y holds so much of xy that relaxing the two at different rates is unstable even at
 * rest. Hermite polynomials take the lower orders out. Cumulants do that by themselves.
 */
export function chooseMoments(lattice: Lattice, cs2: Rational, ofCumulants: boolean): Polynomial[] {
  const moments = homogeneousMoments(lattice);
  const multiSpeed = lattice.velocities.flat().some((component) => Math.abs(component) > 1);
  if (!multiSpeed || ofCumulants) return moments;
  return moments.map((moment) => (moment.degree < 4 ? moment : inHermite(moment, cs2)));
}
