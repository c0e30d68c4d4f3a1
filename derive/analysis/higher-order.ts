/** The errors of higher order as formulas in the rates. */
import { InputError } from '../../common/errors.ts';
import { memo } from '../../common/memo.ts';
import type { Omega } from '../../common/rates.ts';
import { Atoms } from '../algebra/atoms.ts';
import { simplestFraction } from '../algebra/calculation.ts';
import { format, INFIX } from '../algebra/format.ts';
import { Polynomial } from '../algebra/polynomial.ts';
import { HALF } from '../algebra/rational.ts';
import { takesForce } from '../scheme/options.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { cancellingRates } from './cancelling.ts';
import { ratesInFlow, uniformFlow } from './linearise.ts';
import { ALONG_AN_AXIS, dampingOf, hasHalfWayWalls, NUMBERS, slipOf } from './long-waves.ts';
import { freeGroups, shearRateOf } from './operating-point.ts';
import { Response, type Scalars } from './response.ts';
import { withoutRounding } from './transport.ts';

export interface Coefficient {
  readonly formula: string;
  readonly value: number;
}

export interface HigherError extends Coefficient {
  /** Entries for `rates` in a scheme file, any one of which makes it 0 at every viscosity. */
  readonly cancelledBy?: Readonly<Record<string, string>>;
}

/** A wave that a scheme does not keep apart from the others has no entry, and neither has a term that is infinite. */
export interface HigherOrder {
  /** The ν of a long shear wave, which allows for attractors that use the cell's own moments. */
  readonly viscosity?: Coefficient;
  /** The ν₄ for which a shear wave ux(y) in a fluid at rest shrinks by exp(−ν k² − ν₄ k⁴ − …) a step. */
  readonly hyperviscosity?: HigherError;
  /** The same along (1, 1, 0), moving along (1, −1, 0). Directions are in true lengths. */
  readonly diagonalHyperviscosity?: HigherError;
  /** The same along (1, 1, 1). */
  readonly spaceDiagonalHyperviscosity?: HigherError;
  /** What a channel between half-way walls across the last axis has beside its exact velocity, in units of F/(ρν). */
  readonly wallSlip?: HigherError;
}

/** With more, formulas in the rates take long and run to pages, so they give way to numbers. */
const MOST_VELOCITIES = 40;

type Terms<T> = Partial<Record<keyof HigherOrder, () => T | undefined>>;

function termsOf<T>(scheme: Scheme, scalars: Scalars<T>, input: (name: string) => T): Terms<T> {
  const response = new Response(scheme, scalars, input, takesForce(scheme));
  const axial = memo(() => dampingOf(scheme, response, ALONG_AN_AXIS, 4));
  const diagonal = (z: number): T => dampingOf(scheme, response, { along: [1, 1, z], across: [1, -1, 0] }, 4)[1];
  return {
    viscosity: () => axial(0)[0],
    hyperviscosity: () => axial(0)[1],
    diagonalHyperviscosity: () => diagonal(0),
    ...(scheme.axes.length > 2 && { spaceDiagonalHyperviscosity: () => diagonal(1) }),
    ...(takesForce(scheme) && hasHalfWayWalls(scheme) && { wallSlip: () => slipOf(scheme, response) }),
  };
}

/** Gives nothing if the work would grow too large, or would divide by a sum of rates. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError || error instanceof RangeError) return undefined;
    throw error;
  }
}

/** Rates of one family that are equal share the name of the first. Gives nothing for a term that is no polynomial. */
function formulasOf(
  scheme: Scheme,
  rates: readonly number[],
  flow: (name: string) => number,
): (term: keyof HigherOrder) => Polynomial | undefined {
  if (scheme.velocities.length > MOST_VELOCITIES) return () => undefined;
  const shear = scheme.rates.flatMap(({ role }, index) => (role === 'shear' ? index : []));
  const families = [shear, ...freeGroups(scheme).map(({ indices }) => indices)];
  const input = memo((name: string): Polynomial => {
    if (!name.startsWith('omega')) return Polynomial.from(simplestFraction(flow(name)));
    const index = Number(name.slice('omega'.length) || Number.NaN);
    const first = families.find((family) => family.includes(index))?.find((other) => rates[other] === rates[index]);
    return Polynomial.variable(first === undefined ? name : `omega${first}`);
  });
  const atoms = new Atoms(flow);
  const hasAtoms = ({ variables }: Polynomial): boolean => variables.some((name) => atoms.has(name));
  const scalars: Scalars<Polynomial> = {
    ...atoms.arithmetic,
    numberOf: (value) => atoms.numberAt(value),
    isZero: (value, beside) => (beside === undefined ? value : withoutRounding(scheme, value)).isZero,
    awkwardness: (value) => value.terms.length,
    invert: (value) => value.pow(-1),
  };
  const terms = attempt(() => termsOf(scheme, scalars, input));
  return (term) => {
    const formula = attempt(() => terms?.[term]?.());
    return formula && !hasAtoms(formula) ? withoutRounding(scheme, formula) : undefined;
  };
}

/** In the times 1/omega − 1/2, in which such formulas are shortest, where they are polynomials of those. */
function inTimes(scheme: Scheme, formula: Polynomial): string {
  const isInverse = (name: string): boolean =>
    formula.terms.every(({ powers }) => powers.every(([other, power]) => other !== name || power < 0));
  const inverses = Polynomial.of(
    formula.terms.map(({ coefficient, powers }) => ({
      coefficient,
      powers: powers.map(([name, power]) => (isInverse(name) ? [`time_${name}`, -power] : [name, power])),
    })),
  );
  const times = inverses.substitute((name) =>
    name.startsWith('time_') ? Polynomial.variable(name).plus(HALF) : undefined,
  );
  return format(withoutRounding(scheme, times), {
    ...INFIX,
    power: (name, power) => INFIX.power(name.replace(/^time_(.*)/, '(1/$1 - 1/2)'), power),
  });
}

/** For a flow in two dimensions or three. */
export function higherOrderOf(scheme: Scheme, omega: Omega): HigherOrder {
  const rates = ratesInFlow(scheme, omega);
  // A moment that never relaxes has long waves of its own.
  if (rates.some((rate, index) => rate === 0 && scheme.rates[index].role !== 'conserved')) return {};
  const flow = uniformFlow(scheme, shearRateOf(scheme, omega), [], rates);
  const formulaOf = formulasOf(scheme, rates, flow);
  const entries = Object.entries(termsOf(scheme, NUMBERS, flow)).flatMap(([name, term]): [string, HigherError][] => {
    const value = term();
    if (value === undefined || !Number.isFinite(value)) return [];
    const formula = formulaOf(name as keyof HigherOrder);
    if (!formula) return [[name, { formula: String(Number(value.toPrecision(12))), value }]];
    const cancelledBy = name === 'viscosity' || Math.abs(value) < 1e-13 ? {} : cancellingRates(scheme, formula, omega);
    const remedy = Object.keys(cancelledBy).length > 0 && { cancelledBy };
    return [[name, { formula: inTimes(scheme, formula), value, ...remedy }]];
  });
  return Object.fromEntries(entries);
}
