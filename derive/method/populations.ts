/** An equilibrium and a source in velocity space: a user's, or those of the textbooks. */
import { range } from '../../common/collections.ts';
import { dot } from '../algebra/linear.ts';
import { Polynomial } from '../algebra/polynomial.ts';
import { HALF, isZero, ONE } from '../algebra/rational.ts';
import { isStretched } from '../scheme/lattice.ts';
import { isThermal } from '../scheme/moments.ts';
import { exponentsOf, monomialsOfDegree, polynomialOf, tabulate, valuesOf } from '../scheme/monomial.ts';
import { methodOf } from '../scheme/options.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { hermiteOf } from '../scheme/weights.ts';
import { toRaw } from './binomial.ts';
import { perScheme } from './cache.ts';
import { gaussian } from './matching.ts';
import { forceIn, inertiaOf, RHO, TEMPERATURE, velocity } from './symbols.ts';

/**
 * On stretched cells the fourth moment of the weights along an axis is not the Gaussian's. These terms make up for that,
 * so that the momentum flux is still rho u u.
 */
function stretchTerms(scheme: Scheme): Polynomial[] {
  const { weights, axes, cs2 } = scheme;
  const byAxis = (isStretched(scheme) ? axes : []).map((axis) => {
    const hermite = valuesOf(axis + axis, scheme).map((square) => square.sub(cs2));
    const norm = dot(
      weights,
      hermite.map((value) => value.pow(2)),
    );
    const gain = isZero(norm) ? norm : norm.inverse().sub(HALF.div(cs2.pow(2)));
    return hermite.map((value) => velocity(axis).pow(2).times(value.mul(gain)));
  });
  return weights.map((_, index) => Polynomial.sum(byAxis.map((terms) => terms[index])));
}

/** What a velocity adds to the second-order equilibrium at unit density. */
function secondOrderProfiles(scheme: Scheme): Polynomial[] {
  const { weights, axes, cs2 } = scheme;
  const [u, components] = [axes.map(velocity), axes.map((axis) => valuesOf(axis, scheme))];
  const speedSquared = Polynomial.combination(u, u).times(cs2.inverse());
  const stretch = stretchTerms(scheme);
  return weights.map((weight, index) => {
    const along = Polynomial.combination(
      components.map((values) => values[index]),
      u,
    ).times(cs2.inverse());
    return along.plus(along.pow(2).minus(speedSquared).times(HALF)).plus(stretch[index]).times(weight);
  });
}

/** The highest order of the Hermite polynomials that the weights keep orthogonal, and at least 2. */
export function hermiteOrder({ isotropy }: Scheme): number {
  return Math.max(2, Math.floor(isotropy / 2));
}

/** The same for the Maxwellian at the cell's own temperature, in Hermite polynomials (Shan, Yuan and Chen, 2006). */
function thermalProfiles(scheme: Scheme): Polynomial[] {
  const { weights, axes, cs2 } = scheme;
  const terms = range(hermiteOrder(scheme))
    .flatMap((order) => monomialsOfDegree(order + 1, axes))
    .map((monomial) => {
      const hermite = hermiteOf(monomial, cs2);
      // Its square's mean under the Gaussian.
      const norm = exponentsOf(monomial)
        .flatMap(range)
        .reduce((product, n) => product.mul(cs2.mul(n + 1)), ONE);
      const coefficient = toRaw(polynomialOf(monomial), gaussian(scheme, TEMPERATURE.minus(1)));
      return tabulate(hermite, scheme).map((value) => coefficient.times(value.div(norm)));
    });
  return weights.map((weight, index) => Polynomial.sum(terms.map((term) => term[index])).times(weight));
}

/** An `equilibrium` of one's own leaves Guo's source as it is in his paper. */
const profiles = perScheme((scheme) =>
  (isThermal(scheme) && !scheme.equilibrium ? thermalProfiles : secondOrderProfiles)(scheme),
);

/** The populations at equilibrium, if the scheme is given by them. Without compressibility they are He and Luo's. */
export const equilibriumPopulations: (scheme: Scheme) => readonly Polynomial[] | undefined = perScheme((scheme) => {
  if (scheme.equilibrium || (!methodOf(scheme).parts && scheme.compressible)) return scheme.equilibrium;
  return profiles(scheme).map((profile, index) =>
    RHO.times(scheme.weights[index]).plus(profile.times(inertiaOf(scheme))),
  );
});

/** The source of Guo, Zheng and Shi (2002) is the derivative of the equilibrium along the force. */
export function guoSources(scheme: Scheme): Polynomial[] {
  return profiles(scheme).map((profile) =>
    Polynomial.sum(scheme.axes.map((axis) => profile.derivative(`u${axis}`).times(forceIn(scheme, axis)))),
  );
}
