/** Knows the force schemes that no option names, by what they put into the stress. */
import { Polynomial } from '../../algebra/polynomial.ts';
import { force, RHO } from '../../method/symbols.ts';
import { momentOf, polynomialOf } from '../../scheme/monomial.ts';
import type { Inquiry } from './balance.ts';
import { addTo, leastSquares } from './fit.ts';
import { degreeIn, type FittedTerm } from './terms.ts';

/** Beyond Guo's source, each adds a (F u + u F) + b F F / rho, where a and b depend on the rate. */
const SCHEMES: Readonly<Record<string, (omega: number) => [a: number, b: number]>> = {
  "Kupershtokh's exact difference": (omega) => [0, omega / 4],
  "Shan and Chen's shift of the velocity": (omega) => [0, omega * (1 / omega - 0.5) ** 2],
  "Luo's, of second order": (omega) => [0, omega / 4 - 1],
  'the simple one, w e·F / cs2': (omega) => [-1, omega / 4],
  "Guo's but for higher terms, as He, Shan and Doolen's is": () => [0, 0],
  "Buick and Greated's": (omega) => [omega / 2 - 1, 0],
};

/** The name of the scheme that accounts for the gap in a second moment. Terms in F², or of third order, are no fault. */
export function forceAtSecondOrder(
  { candidate, index, sample, balance, tolerance }: Inquiry,
  omega: number,
  terms: readonly FittedTerm[],
): string | undefined {
  const { scheme, fluid } = candidate;
  const quadratic = (prefix: string): Polynomial =>
    momentOf(scheme.moments[index].polynomial, (term) =>
      term.length === 2 ? polynomialOf(term, prefix) : Polynomial.ZERO,
    );
  const mixed = Polynomial.sum(scheme.axes.map((axis) => quadratic('u').derivative(`u${axis}`).times(force(axis))));
  const square = quadratic('F').times(fluid === 'compressible' ? RHO.pow(-1) : 1);
  const small = terms.filter((term) => degreeIn(term, /^[uF]/) > 2);
  const rest = small.reduce(
    (gap, { product, value }) => addTo(gap, -value, sample.evaluate(product)),
    balance.change.slice(),
  );
  const { coefficients, leeways, residual } = leastSquares([mixed, square].map(sample.evaluate), rest);
  if (residual > tolerance) return undefined;
  const agrees = (name: string, k: number): boolean =>
    Math.abs(SCHEMES[name](omega)[k] - coefficients[k]) <= leeways[k] * tolerance + 1e-5;
  const alike = Object.keys(SCHEMES).filter((name) => agrees(name, 0));
  return alike.find((name) => agrees(name, 1)) ?? (alike.length > 0 ? 'its own' : undefined);
}
