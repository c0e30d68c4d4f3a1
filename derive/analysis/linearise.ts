/** A uniform flow that the collision leaves alone, and the exact Jacobian of the collision there. */
import { range } from '../../common/collections.ts';
import { InputError } from '../../common/errors.ts';
import { memo } from '../../common/memo.ts';
import type { Omega } from '../../common/rates.ts';
import { listOf, quote } from '../../common/text.ts';
import { ONE, toNumber, ZERO } from '../algebra/rational.ts';
import { equilibriumForm } from '../forms/equilibrium.ts';
import { fastForm } from '../forms/fast.ts';
import { plainRoute } from '../forms/frame.ts';
import { textbookForm } from '../forms/textbook.ts';
import { type Arithmetic, evaluate } from '../graph/evaluate.ts';
import type { Program } from '../graph/graph.ts';
import { perScheme } from '../method/cache.ts';
import { AXES, type Axis } from '../scheme/monomial.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { relaxationFor } from './rates.ts';

/** One entry for each dimension. */
export type Vector = readonly number[];

/** Row i holds the derivatives of population i after the collision. */
export type Jacobian = readonly (readonly number[])[];

/** The kernel's own program without a force, before the optimiser, which changes its cost but not its value. */
const programOf = perScheme((scheme) =>
  memo((shearOnly: boolean): Program => {
    const variant = { shearOnly, forced: false };
    const inVelocitySpace = scheme.collision === 'srt' || scheme.collision === 'trt';
    return inVelocitySpace ? textbookForm(scheme, variant) : fastForm(scheme, variant, plainRoute(scheme));
  }),
);

const startOf = perScheme(equilibriumForm);

const REAL: Arithmetic<number> = {
  constant: toNumber,
  add: (left, right) => left + right,
  subtract: (left, right) => left - right,
  multiply: (left, right) => left * right,
  reciprocal: (value) => 1 / value,
};

/** A value with its derivatives by each population. */
interface Dual {
  readonly value: number;
  readonly slopes: readonly number[];
}

function duals(flat: readonly number[]): Arithmetic<Dual> {
  const chain = (value: number, a: number, left: Dual, b: number, right: Dual): Dual => ({
    value,
    slopes: left.slopes.map((slope, index) => a * slope + b * right.slopes[index]),
  });
  return {
    constant: (value) => ({ value: toNumber(value), slopes: flat }),
    add: (left, right) => chain(left.value + right.value, 1, left, 1, right),
    subtract: (left, right) => chain(left.value - right.value, 1, left, -1, right),
    multiply: (left, right) => chain(left.value * right.value, right.value, left, left.value, right),
    reciprocal: (dual) => chain(1 / dual.value, -1 / dual.value ** 2, dual, 0, dual),
  };
}

/** The number in `f7` or `omega4`. The single rate `omega` counts as the first. */
function indexIn(name: string): number {
  return Number(name.replace(/^\D+/, ''));
}

function populationsAfter<T>(
  scheme: Scheme,
  program: Program,
  arithmetic: Arithmetic<T>,
  input: (name: string) => T,
): T[] {
  const outputs = evaluate(program, arithmetic, input);
  return range(scheme.velocities.length).map((index) => outputs.get(`post${index}`) as T);
}

/**
 * The populations that the collision leaves alone, whatever its rates. They need not be the Maxwellian ones that a flow
 * starts from, but one collision with every rate at 1 leads there.
 */
export function fixedPoint<T>(scheme: Scheme, arithmetic: Arithmetic<T>, rho: T, velocity: readonly T[]): T[] {
  const start = populationsAfter(scheme, startOf(scheme), arithmetic, (name) => {
    if (name === 'rho') return rho;
    return name.startsWith('u') ? velocity[AXES.indexOf(name[1] as Axis)] : arithmetic.constant(ZERO);
  });
  return populationsAfter(scheme, programOf(scheme)(true), arithmetic, (name) =>
    name === 'omega' ? arithmetic.constant(ONE) : start[indexIn(name)],
  );
}

export function checkVector(field: string, vector: Vector, { axes }: Scheme): void {
  if (vector.length === axes.length && vector.every(Number.isFinite)) return;
  throw new InputError(`${field}: needs a finite number for ${listOf(axes, 'and')}, not ${quote(vector)}`);
}

/** No mix of the populations moves faster. */
export function topSpeed({ velocities }: Scheme): number {
  return Math.max(...velocities.map((velocity) => Math.hypot(...velocity)));
}

/** At unit density, by automatic differentiation. */
export function jacobianOf(scheme: Scheme, omega: Omega, velocity: Vector): Jacobian {
  checkVector('velocity', velocity, scheme);
  const { shearOnly, rates } = relaxationFor(scheme, omega);
  const f = fixedPoint(scheme, REAL, 1, velocity);
  const flat = f.map(() => 0);
  const post = populationsAfter(scheme, programOf(scheme)(shearOnly), duals(flat), (name) => {
    const index = indexIn(name);
    return name.startsWith('f')
      ? { value: f[index], slopes: flat.with(index, 1) }
      : { value: rates[index], slopes: flat };
  });
  return post.map(({ slopes }) => slopes);
}
