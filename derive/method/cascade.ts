/**
 * The paper's form of the central-moment collision: post = f + K g + S.
 *
 * Each central moment must change by omega (attractor − kappa − sigma/2) beyond what S adds. K is orthogonal and in the
 * order of the moments, so moment k feels only g0 … gk, and the g's follow by forward substitution.
 */
import { memo } from '../../common/memo.ts';
import { dot } from '../algebra/linear.ts';
import { Polynomial } from '../algebra/polynomial.ts';
import { HALF, type Rational } from '../algebra/rational.ts';
import { type Monomial, polynomialOf, valuesOf } from '../scheme/monomial.ts';
import { takesForce } from '../scheme/options.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { orthogonalBasis } from './basis.ts';
import { type Moments, toCentral, withAliases } from './binomial.ts';
import { perScheme } from './cache.ts';
import { conservedMoment, conservedSection, isConserved, populationSum } from './conserved.ts';
import { relaxationsOf } from './relaxation.ts';
import { fromProjections, projectedSource, rawSource } from './source.ts';
import { byMonomial, force, indexed, moment, numbered, type Section } from './symbols.ts';

/** Kg: the raw moments of K g. The conserved moments have no g. */
export const kernelMoments: (scheme: Scheme) => Moments = perScheme((scheme) =>
  memo((monomial) => {
    const powers = valuesOf(monomial, scheme);
    return Polynomial.sum(
      orthogonalBasis(scheme).map(({ values }, index) =>
        scheme.moments[index].role === 'conserved' ? 0 : indexed('g', index).times(dot(values, powers)),
      ),
    );
  }),
);

/** eta: the raw moments of f + S, with the conserved ones spelled out. */
function eta(scheme: Scheme): Moments {
  const share = takesForce(scheme) ? HALF : 0;
  return withAliases(scheme, (monomial) => {
    if (!isConserved(scheme, monomial)) return moment('eta', monomial);
    return conservedMoment(scheme, monomial).plus(monomial === '' ? 0 : moment('sigma', monomial).times(share));
  });
}

/** kpost: a central moment after the collision. The paper writes F here where the g's have sigma. */
export function postCentral(scheme: Scheme, monomial: Monomial): Polynomial {
  const [before, change] = [eta(scheme), kernelMoments(scheme)];
  return toCentral(polynomialOf(monomial), (lower) => before(lower).plus(change(lower))).substitute((name) =>
    scheme.axes
      .filter((axis) => name === `sigma_${axis}`)
      .map(force)
      .at(0),
  );
}

function kernelOf(scheme: Scheme, index: number): Polynomial {
  if (scheme.moments[index].role === 'conserved') return Polynomial.ZERO;
  const relaxed = relaxationsOf(scheme)[index];
  const wanted = relaxed.after
    .minus(toCentral(relaxed.polynomial, eta(scheme)))
    .plus(relaxed.source.times(HALF))
    .times(indexed('omega', index));
  const felt = toCentral(relaxed.polynomial, kernelMoments(scheme));
  const diagonal = felt.derivative(`g${index}`).constant as Rational;
  return wanted.minus(felt).times(diagonal.inverse()).plus(indexed('g', index));
}

export function cascadeSections(scheme: Scheme): Section[] {
  const { monomials, moments, velocities } = scheme;
  const basis = orthogonalBasis(scheme);
  const projections = moments.map((_, index) => indexed('ms', index));
  const kernels = moments.map((_, index) => indexed('g', index));
  const posts = velocities.map((_, direction) => {
    const row = basis.map(({ values }) => values[direction]);
    return Polynomial.sum([indexed('f', direction), Polynomial.combination(row, kernels), indexed('S', direction)]);
  });
  const relaxed = monomials.filter((monomial) => !isConserved(scheme, monomial));
  const withSource: Moments = (monomial) => populationSum(scheme, monomial).plus(moment('sigma', monomial));
  const secondOrder = scheme.axes.flatMap((a) => scheme.axes.filter((b) => a <= b).map((b) => a + b));
  const gs = moments.map((_, index) => kernelOf(scheme, index));
  return [
    conservedSection(scheme),
    { title: 'Raw moments of the source', formulas: byMonomial('sigma', monomials, rawSource(scheme)) },
    { title: 'The source projected on K', formulas: numbered('ms', projectedSource(scheme)) },
    { title: 'The source in velocity space', formulas: numbered('S', fromProjections(scheme, projections)) },
    {
      title: 'Raw moments of f + S',
      formulas: byMonomial('eta', relaxed, withSource),
    },
    { title: 'Raw moments of K g', formulas: byMonomial('Kg', monomials, kernelMoments(scheme)) },
    { title: 'The cascade', formulas: numbered('g', gs) },
    {
      title: 'Post-collision central moments',
      formulas: byMonomial('kpost', secondOrder, (monomial) => postCentral(scheme, monomial)),
    },
    { title: 'Post-collision populations', formulas: numbered('post', posts) },
  ];
}
