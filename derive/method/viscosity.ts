/**
 * Solves for the shear rate of a fluid whose viscosity ν depends on its strain rate s. With ν = c (τ − 1/2) and τ = 1/ω,
 * a cell shows only its stress 2 c τ s. So s solves s (ν(s) + c/2) = stress/2.
 */
import { range } from '../../common/collections.ts';
import { memo } from '../../common/memo.ts';
import type { Arithmetic } from '../algebra/arithmetic.ts';
import {
  CALCULATIONS,
  type Calculation,
  calculate,
  called,
  constantOf,
  namesBehind,
  raised,
  simplestFraction,
} from '../algebra/calculation.ts';
import { type Dual, duals } from '../algebra/dual.ts';
import { Polynomial } from '../algebra/polynomial.ts';
import { HALF } from '../algebra/rational.ts';

export interface Problem {
  /** It leaves `strain` unknown. */
  meaningOf(name: string): Calculation | undefined;
  isShearRate(name: string): boolean;
  /** Where the stress is no multiple of the strain rate, as on stretched cells: s², in terms of the rates. */
  readonly strainSquared?: Calculation;
  define(stem: string, value: Calculation): Polynomial;
}

export const STRESS: Polynomial = Polynomial.variable('stress');
export const NU_PER_TAU: Polynomial = Polynomial.variable('nu_per_tau');

/** Newton's method then leaves an error below 1e-8 in τ for a power above 0.2, and for Carreau's and Cross's fluids. */
const STEPS = { power: 4, other: 5 } as const;

/** These keep the strain rate, its square and their inverses within the range of f32. */
const [LEAST_STRESS, MOST_LOG_TAU] = [1e-13, 11];

/** Where the stress hardly rises with the strain rate, a whole step would go too far. */
const LEAST_SLOPE = 0.01;

const { add, subtract, multiply, reciprocal } = CALCULATIONS;
const number = (value: number): Polynomial => Polynomial.from(simplestFraction(value));
const divide = (top: Calculation, bottom: Calculation): Calculation => multiply(top, reciprocal(bottom));
const SIGMA = called('max', [STRESS.times(HALF), number(LEAST_STRESS)]);

export function relaxationTime(viscosity: Calculation): Calculation {
  return add(divide(viscosity, NU_PER_TAU), Polynomial.from(HALF));
}

export function usesStrain({ meaningOf }: Pick<Problem, 'meaningOf'>, formula: Calculation): boolean {
  return namesBehind(formula, meaningOf).has('strain');
}

/** A sum of powers of √s, by the power. It is undefined for any other function of s. */
type Series = ReadonlyMap<number, Calculation> | undefined;

function seriesOf(terms: readonly (readonly [number, Calculation])[]): Series {
  const series = new Map<number, Calculation>();
  for (const [power, factor] of terms) series.set(power, add(series.get(power) ?? Polynomial.ZERO, factor));
  return new Map([...series].filter(([, factor]) => !constantOf(factor)?.equals(0)));
}

const SERIES: Arithmetic<Series> = {
  constant: (value) => seriesOf([[0, Polynomial.from(value)]]),
  add: (a, b) => a && b && seriesOf([...a, ...b]),
  subtract: (a, b) => SERIES.add(a, SERIES.multiply(seriesOf([[0, Polynomial.from(-1)]]), b)),
  multiply: (a, b) =>
    a && b && seriesOf([...a].flatMap(([p, x]) => [...b].map(([q, y]) => [p + q, multiply(x, y)] as const))),
  reciprocal: (a) => (a?.size === 1 ? seriesOf([...a].map(([p, x]) => [-p, reciprocal(x)])) : undefined),
  call(name, operands) {
    if (operands.every((a) => a && [...a.keys()].every((power) => power === 0)))
      return seriesOf([
        [
          0,
          called(
            name,
            operands.map((a) => a?.get(0) ?? Polynomial.ZERO),
          ),
        ],
      ]);
    const [a] = operands;
    return name === 'sqrt' && a?.size === 1
      ? seriesOf([...a].map(([p, x]) => [p / 2, called('sqrt', [x])]))
      : undefined;
  },
};

/** The equation is a quadratic in s for Smagorinsky's and Bingham's fluids, and in √s for Casson's. */
function byQuadratic(problem: Problem, viscosity: Calculation): Calculation | undefined {
  const lookUp: (name: string) => Series = memo((name: string) => {
    const variable = Polynomial.variable(name);
    if (!usesStrain(problem, variable)) return seriesOf([[0, variable]]);
    return name === 'strain'
      ? seriesOf([[2, Polynomial.ONE]])
      : calculate(problem.meaningOf(name) as Calculation, SERIES, lookUp);
  });
  const series = calculate(viscosity, SERIES, lookUp);
  const unit = [2, 1].find(
    (step) => series && [...series.keys()].every((power) => [0, step, 2 * step].includes(power + 2)),
  );
  if (!series || !unit) return undefined;
  const factorOf = (power: number): Calculation => series.get(power) ?? Polynomial.ZERO;
  const tau = problem.define('tau0', relaxationTime(factorOf(0)));
  // With t for s or √s, the equation is square t² + linear t = excess. The root is written so that it loses no digits.
  const [linear, square] =
    unit === 2 ? [tau, divide(factorOf(2), NU_PER_TAU)] : [divide(factorOf(-1), NU_PER_TAU), tau];
  const hasYield = series.has(-2);
  const excess = problem.define(
    'excess',
    divide(
      hasYield
        ? called('max', [subtract(SIGMA, factorOf(-2)), Polynomial.ZERO])
        : unit === 2
          ? STRESS.times(HALF)
          : SIGMA,
      NU_PER_TAU,
    ),
  );
  const ratio = constantOf(square)?.equals(0)
    ? reciprocal(linear)
    : divide(
        number(2),
        add(linear, called('sqrt', [add(raised(linear, 2), multiply(multiply(number(4), square), excess))])),
      );
  if (unit === 2 && !hasYield) return ratio;
  return divide(multiply(NU_PER_TAU, raised(multiply(excess, ratio), 3 - unit)), SIGMA);
}

/** Whether it is a single power of the strain rate, for which the equation is nearly linear in logarithms. */
function isPower(problem: Problem, formula: Calculation): boolean {
  if (formula instanceof Polynomial)
    return (
      formula.terms.length === 1 &&
      formula.variables.every((name) => name === 'strain' || !usesStrain(problem, Polynomial.variable(name)))
    );
  if (!usesStrain(problem, formula)) return true;
  const isProduct = formula.kind === '*' || formula.kind === '/' || (formula.kind === 'call' && formula.name === 'pow');
  return isProduct && formula.operands.every((part) => !usesStrain(problem, part) || isPower(problem, part));
}

/** In z = log τ, from the highest strain rate that the stress allows. */
function byNewton(problem: Problem, viscosity: Calculation): Calculation {
  const { meaningOf, isShearRate, strainSquared, define } = problem;
  const slopes = duals(CALCULATIONS, 1);
  const fixed = (value: Calculation): Dual<Calculation> => ({ ...slopes.constant(HALF), value });
  const goal = strainSquared ? undefined : define('log_goal', called('log', [divide(SIGMA, NU_PER_TAU)]));

  function improved(z: Calculation, step: number): Calculation {
    const named = (stem: string, { value, slopes: [slope] }: Dual<Calculation>): Dual<Calculation> => ({
      value: define(`${stem}_${step}`, value),
      slopes: [define(`d_${stem}_${step}`, slope)],
    });
    const minusZ = { value: subtract(Polynomial.ZERO, z), slopes: [Polynomial.from(-1)] };
    /** The names that the unknowns reach are worked out anew. */
    const lookUpWith = (
      isUnknown: (name: string) => boolean,
      unknown: Dual<Calculation>,
      arithmetic: typeof slopes,
    ): ((name: string) => Dual<Calculation>) => {
      const lookUp: (name: string) => Dual<Calculation> = memo((name: string) => {
        if (isUnknown(name)) return unknown;
        const moves = [...namesBehind(Polynomial.variable(name), meaningOf)].some(isUnknown);
        return moves
          ? named(name.replace('$', 'own_'), calculate(meaningOf(name) as Calculation, arithmetic, lookUp))
          : fixed(Polynomial.variable(name));
      });
      return lookUp;
    };
    const fromSquare = (square: Calculation): Dual<Calculation> => {
      const value = named(
        'square',
        calculate(square, slopes, lookUpWith(isShearRate, named('rate', slopes.call('exp', [minusZ])), slopes)),
      );
      return slopes.multiply(
        slopes.constant(HALF),
        slopes.call('log', [slopes.add(value, fixed(number(LEAST_STRESS ** 2)))]),
      );
    };
    const logStrain = named(
      'log_strain',
      goal ? slopes.add(fixed(goal), minusZ) : fromSquare(strainSquared as Calculation),
    );
    const value = define(`strain_${step}`, called('exp', [logStrain.value]));
    const strain = { value, slopes: [multiply(value, logStrain.slopes[0])] };
    // A power of the strain rate needs no logarithm, as that is at hand.
    const call: (typeof slopes)['call'] = (name, operands) =>
      name === 'pow' && operands[0].value instanceof Polynomial && operands[0].value.equals(value)
        ? slopes.call('exp', [slopes.multiply(operands[1], logStrain)])
        : slopes.call(name, operands);
    const arithmetic = { ...slopes, call };
    const tau = named(
      'tau',
      calculate(
        relaxationTime(viscosity),
        arithmetic,
        lookUpWith((name) => name === 'strain', strain, arithmetic),
      ),
    );
    const slope = called('max', [subtract(Polynomial.ONE, divide(tau.slopes[0], tau.value)), number(LEAST_SLOPE)]);
    const next = subtract(z, divide(subtract(z, called('log', [tau.value])), slope));
    return define(`log_tau_${step}`, called('min', [called('max', [next, number(-0.7)]), number(MOST_LOG_TAU)]));
  }

  const steps = goal && isPower(problem, viscosity) ? STEPS.power : STEPS.other;
  const z = range(steps).reduce<Calculation>((last, step) => improved(last, step + 1), number(-0.7));
  return called('exp', [subtract(Polynomial.ZERO, z)]);
}

export function solvedRate(problem: Problem, viscosity: Calculation): Calculation {
  if (!usesStrain(problem, viscosity)) return reciprocal(relaxationTime(viscosity));
  if (viscosity instanceof Polynomial) {
    const [name] = viscosity.variables;
    const meaning = viscosity.equals(Polynomial.variable(name)) && problem.meaningOf(name);
    if (meaning) return solvedRate(problem, meaning);
  } else if (viscosity.kind === 'call' && (viscosity.name === 'min' || viscosity.name === 'max')) {
    // At a given stress, the lesser of two viscosities has the lesser solution.
    return called(
      viscosity.name === 'min' ? 'max' : 'min',
      viscosity.operands.map((part) => solvedRate(problem, part)),
    );
  }
  return (problem.strainSquared ? undefined : byQuadratic(problem, viscosity)) ?? byNewton(problem, viscosity);
}
