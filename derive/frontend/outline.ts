import { InputError, within } from '../../common/errors.ts';
import { parseExpression } from '../../common/expression.ts';
import { listOf, quote } from '../../common/text.ts';
import { constantOf, numberOf, simplestFraction } from '../algebra/calculation.ts';
import { expand } from '../algebra/expand.ts';
import { format, formatNumber } from '../algebra/format.ts';
import { Polynomial } from '../algebra/polynomial.ts';
import { isZero, ONE, type Rational } from '../algebra/rational.ts';
import { chooseMoments } from '../scheme/choose-moments.ts';
import { createLattice, type Lattice, latticeLimits, oppositesOf } from '../scheme/lattice.ts';
import { checkBasis, createMomentSpace, isInSequence, type MomentSpace } from '../scheme/moments.ts';
import { AXES, type Axis, divisorsOf, momentOf, monomialsIn, polynomialOf } from '../scheme/monomial.ts';
import { methodOf, type Options, takesForce } from '../scheme/options.ts';
import type { Outline } from '../scheme/scheme.ts';
import { isotropyOf, weightsOf } from '../scheme/weights.ts';
import { elaborateNumber } from './language/elaborate.ts';
import type { SchemeFile } from './language/file.ts';

export type OutlineFile = Pick<
  SchemeFile,
  'velocities' | 'spacing' | 'moments' | 'basis' | 'scale' | 'cs2' | 'conserves' | 'compressible'
>;

function readPolynomial(field: string, text: string | number, variables: readonly string[]): Polynomial {
  const resolve = (name: string): Polynomial => {
    if (variables.includes(name)) return Polynomial.variable(name);
    throw new InputError(`unknown name ${quote(name)}; use ${listOf(variables, 'and')}, as in x^2*y`);
  };
  return within(field, () => {
    const polynomial = expand(parseExpression(String(text)), resolve);
    if (polynomial.terms.some(({ powers }) => powers.some(([, power]) => power < 0))) {
      throw new InputError('it divides by a velocity, and so is not a polynomial');
    }
    if (polynomial.degree > latticeLimits.order)
      throw new InputError(`the order may be at most ${latticeLimits.order}`);
    return polynomial;
  });
}

/** An irrational number becomes the simplest fraction that is the same in double precision. */
function readNumber(field: string, text: string | number): Rational {
  const value = within(field, () => elaborateNumber(text));
  return constantOf(value) ?? simplestFraction(numberOf(value));
}

function readScale(scale: SchemeFile['scale'], count: number): Rational[] {
  const factors = Array<Rational>(count).fill(ONE);
  for (const [key, text] of Object.entries(scale ?? {})) {
    if (!/^\d+$/.test(key) || Number(key) >= count) {
      throw new InputError(`scale: the key ${quote(key)} is not the index of a moment, from 0 to ${count - 1}`);
    }
    factors[Number(key)] = readNumber(`scale.${key}`, text);
    if (factors.some(isZero)) throw new InputError(`scale.${key}: must not be 0`);
  }
  return factors;
}

/**
 * The defaults for cs2, the best first. On stretched cells sound must stay slower than the populations along the shortest
 * side, but the slower it is, the sooner a flow of low viscosity goes unstable. The first is a compromise that speed limits
 * bear out. It is passed over where it leaves a weight at 0 or below.
 */
function usualSoundSpeeds({ spacing }: Lattice, carried: boolean): Rational[] {
  const sorted = spacing.toSorted((a, b) => a.compare(b));
  const [shortest, longest] = [sorted[0], sorted[sorted.length - 1]];
  const divisors = carried || shortest.equals(longest) ? [3] : [shortest.div(longest).mul(2).add(1), 3];
  return divisors.map((divisor) => shortest.pow(2).div(divisor));
}

export function checkOutline(outline: Outline, hasEquilibrium: boolean): void {
  const { collision, isotropy, carried, compressible } = outline;
  const { parts, cumulants } = methodOf(outline);
  if (cumulants && (carried || !compressible)) {
    const key = carried ? 'conserves: mass' : 'compressible: false';
    throw new InputError(
      `collision: cumulants are taken about the momentum over rho, which "${key}" rules out; use central`,
    );
  }
  if (carried && takesForce(outline)) throw new InputError('forcing: a scalar takes no force; leave it out');
  if (carried && !compressible) throw new InputError('compressible: a scalar has no velocity of its own; leave it out');
  if (!parts) return;
  if (isotropy < 3 && (!hasEquilibrium || takesForce(outline))) {
    throw new InputError(
      `collision: ${collision} would not conserve mass and momentum, since the weights are isotropic only to ` +
        `order ${isotropy}; change cs2 or the velocities`,
    );
  }
  const lonely = oppositesOf(outline).indexOf(-1);
  if (parts.length > 1 && lonely >= 0) {
    throw new InputError(`collision: trt pairs opposite velocities, and velocities[${lonely}] has no opposite`);
  }
}

/** Whether it conserves no momentum, and so is given its velocity. */
export function isCarried(conserves: OutlineFile['conserves']): boolean {
  return Array.isArray(conserves) ? !conserves.some((text) => /^\s*x\s*$/.test(String(text))) : conserves === 'mass';
}

/** Those beyond mass and momentum. What lies along an axis that the lattice lacks is 0, as a model may have it. */
function readConserved(conserves: OutlineFile['conserves'], { axes }: Lattice): Polynomial[] {
  if (!Array.isArray(conserves)) return [];
  const listed = conserves
    .map((text, index) =>
      readPolynomial(`conserves[${index}]`, text, AXES).substitute((name) =>
        axes.includes(name as Axis) ? undefined : 0,
      ),
    )
    .filter(({ isZero }) => !isZero);
  const wanted = ['', ...(isCarried(conserves) ? [] : axes)].map((monomial) => polynomialOf(monomial));
  const low = listed.filter(({ degree }) => degree < 2);
  if (low.length !== wanted.length || !wanted.every((moment) => low.some((other) => other.equals(moment))))
    throw new InputError(`conserves: the list needs 1, and then either all of ${listOf(axes, 'and')} or none of them`);
  return listed.filter(({ degree }) => degree > 1);
}

function withConserved(space: MomentSpace, conserved: readonly Polynomial[], moving: boolean): MomentSpace {
  const moments = [...space.moments];
  const relaxedIn = (polynomial: Polynomial): number[] => {
    const parts = momentOf(polynomial, (term) =>
      Polynomial.combination(
        space.inMoments(term),
        moments.map((_, index) => Polynomial.variable(`${index}`)),
      ),
    );
    return parts.variables.map(Number).filter((index) => moments[index].role !== 'conserved');
  };
  for (const polynomial of conserved.toSorted((a, b) => a.degree - b.degree)) {
    const [index, other] = relaxedIn(polynomial);
    if (other !== undefined)
      throw new InputError(`conserves: ${format(polynomial)} is not one of the moments; list your own under "moments"`);
    if (index === undefined) continue;
    moments[index] = { ...moments[index], role: 'conserved' };
    const lower = monomialsIn(polynomial).flatMap(([term]) =>
      divisorsOf(term).filter(({ quotient }) => quotient !== ''),
    );
    if (moving && lower.some(({ divisor }) => relaxedIn(polynomialOf(divisor)).length > 0))
      throw new InputError(
        `conserves: the central moment of ${format(polynomial)} has moments in it that relax; use "collision: raw"`,
      );
  }
  if (conserved.length === 0 || moments.some(({ role }) => role === 'shear')) return { ...space, moments };
  // With no stress left, as on a line whose energy is conserved, omega relaxes the lowest moments that there are.
  const lowest = Math.min(...moments.flatMap(({ role, order }) => (role === 'conserved' ? [] : order)));
  if (lowest === Number.POSITIVE_INFINITY) throw new InputError('conserves: it leaves no moment for omega to relax');
  return {
    ...space,
    moments: moments.map((moment) =>
      moment.role === 'other' && moment.order === lowest ? { ...moment, role: 'shear' } : moment,
    ),
  };
}

export function outlineOf(file: OutlineFile, options: Options, name: (lattice: Lattice) => string): Outline {
  const lattice = createLattice(
    file.velocities.map((velocity) => [velocity].flat()),
    file.spacing?.map((text, axis) => readNumber(`spacing[${axis}]`, text)),
  );
  const read = (field: 'moments' | 'basis'): Polynomial[] | undefined =>
    file[field]?.map((text, index) => readPolynomial(`${field}[${index}]`, text, lattice.axes));

  const conserved = readConserved(file.conserves, lattice);
  const carried = isCarried(file.conserves);
  const at = (cs2: Rational): Pick<Outline, 'cs2' | 'weights'> & { space: MomentSpace } => {
    if (cs2.lte(0)) throw new InputError(`cs2: must be more than 0, not ${formatNumber(cs2)}`);
    const moments = read('moments') ?? chooseMoments(lattice, cs2, methodOf(options).cumulants ?? false);
    const space = createMomentSpace(moments, lattice, carried ? 0 : 1);
    return { cs2, space, weights: weightsOf(lattice, space.moments, cs2) };
  };
  const [wanted, fallback] =
    file.cs2 === undefined ? usualSoundSpeeds(lattice, carried) : [readNumber('cs2', file.cs2)];
  const first = at(wanted);
  const { cs2, space, weights } = fallback && !first.weights.every((weight) => weight.gt(0)) ? at(fallback) : first;
  const polynomials = space.moments.map(({ polynomial }) => polynomial);
  const basis = read('basis');
  if (basis && !isInSequence(space)) {
    throw new InputError(
      'basis: it serves the cascade, for which the moments must start with 1, x, … and list lower orders first',
    );
  }
  if (basis) checkBasis(basis, space, lattice);
  return {
    ...lattice,
    ...withConserved(space, conserved, methodOf(options).moving ?? false),
    ...options,
    name: name(lattice),
    basis: basis ?? polynomials,
    scale: readScale(file.scale, polynomials.length),
    cs2,
    weights,
    isotropy: isotropyOf(lattice, weights, cs2),
    carried,
    compressible: file.compressible ?? true,
  };
}
