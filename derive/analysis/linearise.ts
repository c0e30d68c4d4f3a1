/** A uniform flow that the collision leaves alone, and the exact Jacobian of the collision there. */
import { InputError } from '../../common/errors.ts';
import { memo } from '../../common/memo.ts';
import type { Omega } from '../../common/rates.ts';
import { listOf, quote } from '../../common/text.ts';
import { type Arithmetic, REAL } from '../algebra/arithmetic.ts';
import { type Dual, duals } from '../algebra/dual.ts';
import { ONE, toNumber, ZERO } from '../algebra/rational.ts';
import { equilibriumForm } from '../compiler/forms/equilibrium.ts';
import type { Setting } from '../compiler/forms/interface.ts';
import { ratesForm } from '../compiler/forms/rate-formulas.ts';
import { plainFastForm } from '../compiler/forms/route.ts';
import { evaluate, outputsOf } from '../compiler/graph/evaluate.ts';
import { perScheme } from '../method/cache.ts';
import { AXES, type Axis } from '../scheme/monomial.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { temperatureOf, valuesAtRest } from './at-rest.ts';
import { asWritten, rateList, shearRateOf, stateInWords } from './operating-point.ts';

/** One entry for each dimension. */
export type Vector = readonly number[];

/** Row i holds the derivatives of population i after the collision. */
export type Jacobian = readonly (readonly number[])[];

/** The kernel's own program, before the optimiser, which changes its cost but not its value. */
const programOf = perScheme((scheme) =>
  memo((forced: boolean) => {
    const setting: Setting = { shearOnly: false, forced, frozen: true };
    return plainFastForm(scheme, setting);
  }),
);

const ratesOf = perScheme((scheme) => ratesForm(scheme, { shearOnly: false, forced: scheme.carried }, false));

/** The populations that the collision leaves alone. `input` gives `rho`, `ux` …, any `temperature`, `omega` and the parameters. */
export function fixedPoint<T>(scheme: Scheme, arithmetic: Arithmetic<T>, input: (name: string) => T): T[] {
  return outputsOf(evaluate(equilibriumForm(asWritten(scheme)), arithmetic, input));
}

/** The values of a uniform flow with no force, by name. The rates `omega0` … are those of `rates`. */
export function uniformFlow(
  scheme: Scheme,
  omega: number,
  velocity: Vector,
  rates: readonly number[] = [],
): (name: string) => number {
  return (name) => {
    if (name === 'rho') return scheme.density;
    if (name === 'temperature') return temperatureOf(scheme);
    if (name.startsWith('omega')) return name === 'omega' ? omega : rates[Number(name.slice('omega'.length))];
    if (name.startsWith('$')) return scheme.parameters.get(name) ?? valuesAtRest(scheme, omega)(0, name);
    return /^u[xyz]$/.test(name) ? (velocity[AXES.indexOf(name[1] as Axis)] ?? 0) : 0;
  };
}

/** Each rate as it is in a uniform flow, where some formulas may follow the state of the cell. */
export function ratesInFlow(scheme: Scheme, omega: Omega, velocity: Vector = []): number[] {
  const given = rateList(scheme, omega);
  if (scheme.rates.every(({ free }) => free)) return given;
  const flow = uniformFlow(scheme, shearRateOf(scheme, omega), velocity, given);
  const f = fixedPoint(scheme, REAL, flow);
  return outputsOf(
    evaluate(ratesOf(asWritten(scheme)), REAL, (name) => (/^f\d/.test(name) ? f[Number(name.slice(1))] : flow(name))),
  );
}

/**
 * The derivatives of each population after the collision by each before it, and last by `Fx` if it is `forced`. With
 * `changes` they are by other variables instead, and row i of that has the derivatives of population i by those.
 */
export function linearised<T>(
  scheme: Scheme,
  arithmetic: Arithmetic<T>,
  numberOf: (value: T) => number,
  input: (name: string) => T,
  forced: boolean = false,
  changes?: readonly (readonly T[])[],
): (readonly T[])[] {
  const f = fixedPoint(scheme, arithmetic, input);
  const slopes = duals(arithmetic, f.length + Number(forced), numberOf);
  const flat = slopes.constant(ZERO).slopes;
  const along = (value: T, index: number): Dual<T> => ({
    value,
    slopes: changes?.[index]?.concat(flat.slice(f.length)) ?? flat.with(index, arithmetic.constant(ONE)),
  });
  const post = evaluate(programOf(asWritten(scheme))(forced || scheme.carried), slopes, (name) => {
    if (/^f\d/.test(name)) return along(f[Number(name.slice(1))], Number(name.slice(1)));
    return name === 'Fx' ? along(input(name), f.length) : { value: input(name), slopes: flat };
  });
  return outputsOf(post).map((population) => population.slopes);
}

export function checkVector(field: string, vector: Vector, { axes }: Scheme): void {
  if (vector.length === axes.length && vector.every(Number.isFinite)) return;
  throw new InputError(`${field}: needs a finite number for ${listOf(axes, 'and')}, not ${quote(vector)}`);
}

export function trueVelocities({ velocities, spacing }: Pick<Scheme, 'velocities' | 'spacing'>): Vector[] {
  return velocities.map((velocity) => velocity.map((speed, axis) => speed * toNumber(spacing[axis])));
}

/** No mix of the populations moves faster. */
export function topSpeed(scheme: Scheme): number {
  return Math.max(...trueVelocities(scheme).map((velocity) => Math.hypot(...velocity)));
}

export function checkFinite(scheme: Scheme, slopes: Jacobian): void {
  if (slopes.every((row) => row.every(Number.isFinite))) return;
  throw new InputError(
    scheme.undefinedAtRest ??
      `a formula of ${scheme.name} has no finite value in a uniform flow with these rates and parameters, at ${stateInWords(scheme)}`,
  );
}

/** Of the first set alone, with no force. */
export function jacobianOf(scheme: Scheme, omega: Omega, velocity: Vector): Jacobian {
  checkVector('velocity', velocity, scheme);
  const flow = uniformFlow(scheme, shearRateOf(scheme, omega), velocity, ratesInFlow(scheme, omega, velocity));
  const jacobian = linearised(scheme, REAL, Number, flow);
  checkFinite(scheme, jacobian);
  return jacobian;
}
