/** The force schemes that solvers write in velocity space. They are told apart by what they put into the stress. */
import { Polynomial } from '../../../algebra/polynomial.ts';
import { force, moment, RHO } from '../../../method/symbols.ts';
import { momentOf, polynomialOf } from '../../../scheme/monomial.ts';
import type { Forcing } from '../../../scheme/options.ts';
import type { Scheme } from '../../../scheme/scheme.ts';
import { dotted } from '../cells/equilibria.ts';
import type { Evidence } from '../cells/evidence.ts';
import { type Column, leastSquares, rms } from '../cells/fit.ts';
import type { Fluid, Sample } from '../cells/sample.ts';

export interface Force {
  readonly name: string;
  /** Beyond Guo's source it adds a (F u + u F) + b F F / rho to the stress, and maybe terms of third order. */
  stress(omega: number): readonly [a: number, b: number];
  /** The option that names it. */
  readonly forcing?: Forcing;
  /** What it adds to a population, given the letter of the velocity and the equilibrium. */
  source?(scheme: Scheme, u: string, feq?: string): string | undefined;
  /** Whether all of that is added, to a collision at the velocity before the force. If not, 1 − rate/2 of it is. */
  readonly isAdded?: boolean;
}

const simpleSource = (scheme: Scheme): string => `w*${dotted(scheme, '', 'F')}/cs2`;
const guoSource = (scheme: Scheme, u: string): string =>
  `w*(${dotted(scheme, '', 'F')}*(1 + ${dotted(scheme, '', u)}/cs2) - ${dotted(scheme, u, 'F')})/cs2`;

export const GUO: Force = { name: 'guo', stress: () => [0, 0], forcing: 'guo', source: guoSource };

export const SIMPLE: Force = {
  name: 'the simple one, w e·F / cs2',
  stress: (omega) => [-1, omega / 4],
  source: simpleSource,
  isAdded: true,
};

export const HE: Force = {
  name: "He, Shan and Doolen's",
  stress: () => [0, 0],
  source: (scheme, u, feq) => feq && `(${dotted(scheme, '', 'F')} - ${dotted(scheme, u, 'F')})*(${feq})/(rho*cs2)`,
};

const FORCES: readonly Force[] = [
  GUO,
  { name: "Kupershtokh's exact difference", stress: (omega) => [0, omega / 4], forcing: 'exact-difference' },
  {
    name: "Shan and Chen's shift of the velocity",
    stress: (omega) => [0, omega * (1 / omega - 0.5) ** 2],
    forcing: 'shift',
  },
  { name: "Luo's, of second order", stress: (omega) => [0, omega / 4 - 1], source: guoSource, isAdded: true },
  SIMPLE,
  { name: "Buick and Greated's", stress: (omega) => [omega / 2 - 1, 0], source: simpleSource },
];

export const inertiaIn = (fluid: Fluid): Polynomial => (fluid === 'incompressible' ? Polynomial.ONE : RHO);

/** The share of F u + u F in a second moment, and that of F F / rho. */
function forceTermsOf(scheme: Scheme, fluid: Fluid, polynomial: Polynomial): [mixed: Polynomial, square: Polynomial] {
  const quadratic = (prefix: string): Polynomial =>
    momentOf(polynomial, (term) => (term.length === 2 ? polynomialOf(term, prefix) : Polynomial.ZERO));
  return [
    Polynomial.sum(scheme.axes.map((axis) => quadratic('u').derivative(`u${axis}`).times(force(axis)))),
    quadratic('F').times(inertiaIn(fluid).pow(-1)),
  ];
}

/** How far a second moment is from the equilibrium at the cell's velocity. */
export function offEquilibrium({ cs2 }: Scheme, fluid: Fluid, monomial: string): Polynomial {
  return moment('m', monomial)
    .minus(polynomialOf(monomial, 'u').times(inertiaIn(fluid)))
    .minus(monomial[0] === monomial[1] ? RHO.times(cs2) : 0);
}

/** The first component of shear. */
export const shearOf = ({ axes }: Scheme): string => (axes.length > 1 ? 'xy' : 'xx');

/** Those that explain the shear stress in the forced cells, where it relaxes at these rates. */
export function forcesFitting(scheme: Scheme, evidence: Evidence, fluid: Fluid, rates: Column): Force[] {
  const monomial = shearOf(scheme);
  const [mixed, square, off, change] = [
    ...forceTermsOf(scheme, fluid, polynomialOf(monomial)),
    offEquilibrium(scheme, fluid, monomial),
    moment('mpost', monomial).minus(moment('m', monomial)),
  ].map(evidence.sample(fluid, 'forced').evaluate);
  return FORCES.filter(({ stress }) => {
    const gap = rates.map((omega, x) => {
      const [a, b] = stress(omega);
      return change[x] + omega * off[x] - (1 - omega / 2 + a) * mixed[x] - b * square[x];
    });
    return rms(gap) <= evidence.threshold * evidence.sizeOf(polynomialOf(monomial));
  });
}

/** The name of the scheme that accounts for the `gap` to Guo's in a second moment. Any term in F² is no fault. */
export function forceBehind(
  { scheme, fluid }: { scheme: Scheme; fluid: Fluid },
  { index, sample, tolerance }: { index: number; sample: Sample; tolerance: number },
  omega: number,
  gap: Column,
): string | undefined {
  const terms = forceTermsOf(scheme, fluid, scheme.moments[index].polynomial).map(sample.evaluate);
  const { coefficients, leeways, residual } = leastSquares(terms, gap);
  if (residual > tolerance) return undefined;
  const agrees = (expected: readonly number[], k: number): boolean =>
    Math.abs(expected[k] - coefficients[k]) <= leeways[k] * tolerance + 1e-5;
  const alike = FORCES.filter(({ stress }) => agrees(stress(omega), 0));
  const same = alike.find(({ stress }) => agrees(stress(omega), 1));
  if (same) return same === GUO ? `Guo's but for higher terms, as ${HE.name} is` : same.name;
  // With several rates, the velocity is shifted by F/rho over that of the momentum.
  const shift = (coefficients[0] + 1) / omega;
  if (agrees([coefficients[0], omega * (shift - 0.5) ** 2], 1)) return 'a shift of the velocity';
  return alike.length > 0 ? 'its own' : undefined;
}
