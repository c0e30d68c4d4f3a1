/** The errors of higher order as formulas in the rates, and the rates that cancel them. */
import { InputError } from '../../common/errors.ts';
import { memo } from '../../common/memo.ts';
import type { Omega } from '../../common/rates.ts';
import { Atoms } from '../algebra/atoms.ts';
import { simplestFraction } from '../algebra/calculation.ts';
import { format, INFIX } from '../algebra/format.ts';
import { Polynomial } from '../algebra/polynomial.ts';
import { lowestTerms } from '../algebra/ratio.ts';
import { HALF } from '../algebra/rational.ts';
import { takesForce } from '../scheme/options.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { isRounded } from '../scheme/weights.ts';
import { ratesInFlow, uniformFlow } from './linearise.ts';
import { ALONG_AN_AXIS, dampingOf, hasHalfWayWalls, NUMBERS, slipOf } from './long-waves.ts';
import { freeGroups, shearRateOf } from './rates.ts';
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

export interface HigherOrder {
  /** The ν of a long shear wave, which allows for attractors that use the cell's own moments. */
  readonly viscosity: Coefficient;
  /** The ν₄ for which a shear wave ux(y) in a fluid at rest shrinks by exp(−ν k² − ν₄ k⁴ − …) a step. */
  readonly hyperviscosity: HigherError;
  /** The same along (1, 1, 0), moving along (1, −1, 0). */
  readonly diagonalHyperviscosity: HigherError;
  /** The same along (1, 1, 1). */
  readonly spaceDiagonalHyperviscosity?: HigherError;
  /** What a channel between half-way walls has beside its exact velocity, in units of F/(ρν). */
  readonly wallSlip?: HigherError;
}

/** With more, formulas in the rates take long and run to pages, so they give way to numbers. */
const MOST_VELOCITIES = 40;

function termsOf<T>(scheme: Scheme, scalars: Scalars<T>, input: (name: string) => T): Record<string, T> {
  const response = new Response(scheme, scalars, input, takesForce(scheme));
  const diagonal = (z: number): T => dampingOf(scheme, response, { along: [1, 1, z], across: [1, -1, 0] }, 4)[1];
  const [viscosity, hyperviscosity] = dampingOf(scheme, response, ALONG_AN_AXIS, 4);
  return {
    viscosity,
    hyperviscosity,
    diagonalHyperviscosity: diagonal(0),
    ...(scheme.axes.length > 2 && { spaceDiagonalHyperviscosity: diagonal(1) }),
    ...(takesForce(scheme) && hasHalfWayWalls(scheme) && { wallSlip: slipOf(scheme, response) }),
  };
}

/** Rates of one family that are equal share the name of the first. Gives nothing where that leaves no polynomial. */
function formulasOf(
  scheme: Scheme,
  rates: readonly number[],
  flow: (name: string) => number,
): Record<string, Polynomial> | undefined {
  if (scheme.velocities.length > MOST_VELOCITIES) return undefined;
  const shear = scheme.rates.flatMap(({ role }, index) => (role === 'shear' ? index : []));
  const families = [shear, ...freeGroups(scheme).map(({ indices }) => indices)];
  const input = memo((name: string): Polynomial => {
    if (!name.startsWith('omega')) return Polynomial.from(simplestFraction(flow(name)));
    const index = Number(name.slice('omega'.length) || Number.NaN);
    const first = families.find((family) => family.includes(index))?.find((other) => rates[other] === rates[index]);
    return Polynomial.variable(first === undefined ? name : `omega${first}`);
  });
  const atoms = new Atoms(flow);
  const scalars: Scalars<Polynomial> = {
    ...atoms.arithmetic,
    numberOf: (value) => atoms.numberAt(value),
    isZero: (value) => value.isZero,
    awkwardness: (value) => value.terms.length,
  };
  try {
    const formulas = termsOf(scheme, scalars, input);
    return Object.values(formulas).some(({ variables }) => variables.some((name) => atoms.has(name)))
      ? undefined
      : formulas;
  } catch (error) {
    if (error instanceof InputError || error instanceof RangeError) return undefined;
    throw error;
  }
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

/** For each group of free rates in whose inverse the formula is linear: the rate that makes it 0, if that can be had. */
function cancellingRates(
  scheme: Scheme,
  formula: Polynomial,
  rates: readonly number[],
  omega: number,
): Record<string, string> {
  const groups = new Set(scheme.rates.flatMap(({ role, free, groups }) => (role === 'other' && free ? groups[0] : [])));
  const entries = [...groups].flatMap((group) => {
    const own = formula.substitute((name) => {
      const index = Number(name.slice('omega'.length));
      if (name !== 'omega' && scheme.rates[index].groups[0] === group) return Polynomial.variable('rate');
      const follows = name === 'omega' || scheme.rates[index].role === 'shear' || rates[index] === omega;
      return follows ? Polynomial.variable('omega') : simplestFraction(rates[index]);
    });
    // It is slope/rate + rest.
    const slope = own
      .times(Polynomial.variable('rate'))
      .filter(({ powers }) => powers.every(([name]) => name !== 'rate'));
    const rest = own.minus(slope.times(Polynomial.variable('rate', -1)));
    if (slope.isZero || rest.isZero || rest.variables.includes('rate')) return [];
    const [top, bottom] = lowestTerms(slope.times(-1), rest, 'omega');
    const [above, below] = [top, bottom].map((part) => new Atoms(() => omega).numberAt(part));
    if (!(above / below > 0 && above / below < 2)) return [];
    const plain = (part: Polynomial): string =>
      format(part.substitute(() => Polynomial.variable('x'))).replaceAll('x', 'omega');
    return [[group, bottom.constant ? plain(top.times(bottom.pow(-1))) : `(${plain(top)})/(${plain(bottom)})`]];
  });
  return Object.fromEntries(entries);
}

/** For a flow in two dimensions or three. */
export function higherOrderOf(scheme: Scheme, omega: Omega): HigherOrder {
  const [rates, given] = [ratesInFlow(scheme, omega), shearRateOf(scheme, omega)];
  const flow = uniformFlow(scheme, given, [], rates);
  const formulas = formulasOf(scheme, rates, flow);
  const entries = Object.entries(termsOf(scheme, NUMBERS, flow)).map(([name, value]) => {
    if (!formulas) return [name, { formula: String(Number(value.toPrecision(12))), value }];
    const rounded = isRounded(scheme.cs2);
    const cancelledBy =
      name === 'viscosity' || rounded || Math.abs(value) < 1e-13
        ? {}
        : cancellingRates(scheme, formulas[name], rates, given);
    return [
      name,
      { formula: inTimes(scheme, formulas[name]), value, ...(Object.keys(cancelledBy).length > 0 && { cancelledBy }) },
    ];
  });
  return Object.fromEntries(entries);
}
