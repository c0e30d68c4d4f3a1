/** Finds the cs2 at which a lattice is most isotropic. It is a root of a polynomial, and so often irrational. */
import { range } from '../../common/collections.ts';
import { simplestFraction } from '../algebra/calculation.ts';
import { Polynomial } from '../algebra/polynomial.ts';
import { HALF, type Rational, rational, toNumber } from '../algebra/rational.ts';
import { type Monomial, momentOf, monomialsOfDegree } from './monomial.ts';
import type { Outline } from './scheme.ts';
import { gaussianMoment, isotropyOf, isRounded, weightsOf } from './weights.ts';

const SAMPLES = 256;

/** The lowest moment of the weights that is not the Gaussian's at every cs2: how far off it is. */
function firstMismatch(outline: Outline): Polynomial {
  const gaussian = (monomial: Monomial): Polynomial =>
    Polynomial.variable('cs2', Math.floor(monomial.length / 2)).times(gaussianMoment(monomial));
  const held = outline.moments.map(({ polynomial }) => momentOf(polynomial, gaussian));
  for (let order = 1; ; order++) {
    const mismatch = monomialsOfDegree(order, outline.axes)
      .map((monomial) => Polynomial.combination(outline.inMoments(monomial), held).minus(gaussian(monomial)))
      .find(({ isZero }) => !isZero);
    if (mismatch) return mismatch;
  }
}

/** Those up to `most` at which the sign changes, by bisection. */
function rootsOf(polynomial: Polynomial, most: Rational): number[] {
  const signAt = (value: Rational): number => polynomial.evaluate(() => value).compare(0);
  return range(SAMPLES).flatMap((step) => {
    let [low, high] = [step, step + 1].map((end) => most.mul(rational(end, SAMPLES)));
    const sign = signAt(low);
    if (sign === 0 || signAt(high) === sign) return [];
    for (let halving = 0; halving < 70; halving++) {
      const middle = low.add(high).mul(HALF);
      [low, high] = signAt(middle) === sign ? [middle, high] : [low, middle];
    }
    return toNumber(high);
  });
}

/** With positive weights, and as text for a scheme file. Gives nothing if the scheme's own is as good. */
export function mostIsotropic(outline: Outline): { text: string; isotropy: number } | undefined {
  const top = rational(Math.max(...outline.velocities.flat().map((speed) => speed ** 2)));
  const [best] = rootsOf(firstMismatch(outline), top.div(2))
    .map((root) => {
      const cs2 = simplestFraction(root);
      const weights = weightsOf(outline, outline.moments, cs2);
      const isotropy = weights.every((weight) => weight.gt(0)) ? isotropyOf(outline, weights, cs2) : 0;
      return { text: isRounded(cs2) ? String(root) : cs2.toFraction(), isotropy };
    })
    .sort((a, b) => b.isotropy - a.isotropy);
  const isGain =
    best && (best.isotropy > outline.isotropy || (best.isotropy > 0 && outline.weights.some((weight) => weight.lt(0))));
  return isGain ? best : undefined;
}
