/**
 * What a scheme does to smooth flows of small speed, to any order in their gradients: how a long shear wave decays, and
 * where a half-way wall really is. Each follows from the linear collision, order by order, in numbers or in formulas.
 */
import { range } from '../../common/collections.ts';
import { REAL } from '../algebra/arithmetic.ts';
import { dot, type Rationals, solve, transpose } from '../algebra/linear.ts';
import { HALF, isZero, ONE, type Rational, rational, ZERO } from '../algebra/rational.ts';
import { oppositesOf } from '../scheme/lattice.ts';
import { valuesOf } from '../scheme/monomial.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { Response, type Scalars } from './response.ts';

export const NUMBERS: Scalars<number> = {
  ...REAL,
  numberOf: (value) => value,
  isZero: (value) => value === 0,
  awkwardness: (value) => -Math.abs(value),
};

/** A wave that varies `along` one direction, and moves `across` it. A scalar has no velocity to move. */
export interface Orientation {
  readonly along: readonly number[];
  readonly across: readonly number[];
}

export const ALONG_AN_AXIS: Orientation = { along: [0, 1, 0], across: [1, 0, 0] };

function speedsAlong(scheme: Scheme, direction: readonly number[]): Rational[] {
  const factors = scheme.axes.map((_, axis) => rational(direction[axis]));
  return transpose(scheme.axes.map((axis) => valuesOf(axis, scheme))).map((velocity) => dot(factors, velocity));
}

/** The conserved quantity that a wave carries, as a moment, and the equilibrium that has a unit of it. */
function modeOf<T>(
  scheme: Scheme,
  response: Response<T>,
  across: readonly number[],
): { moment: Rationals; start: T[] } {
  const ones = scheme.velocities.map(() => ONE);
  const moment = scheme.carried ? ones : speedsAlong(scheme, across);
  const conserved = scheme.carried ? [ones] : [ones, ...scheme.axes.map((axis) => valuesOf(axis, scheme))];
  const size = across.reduce((sum, value) => sum + value ** 2, 0);
  const wanted = scheme.carried ? [ONE] : [ZERO, ...scheme.axes.map((_, axis) => rational(across[axis], size))];
  const factors = solve(
    conserved.map((left) => conserved.map((right) => dot(left, right))),
    wanted,
  );
  const populations = transpose(conserved).map((row) => response.scalars.constant(dot(factors, row)));
  return { moment, start: response.equilibrium(populations) };
}

/** The ν and, at the `order` 4, the ν₄ for which the wave shrinks by exp(−ν k² − ν₄ k⁴ − …) a step. */
export function dampingOf<T>(scheme: Scheme, response: Response<T>, { along, across }: Orientation, order: 2 | 4): T[] {
  const { constant, add, subtract, multiply } = response.scalars;
  const speeds = speedsAlong(scheme, along);
  const { moment, start } = modeOf(scheme, response, across);
  // In powers of the gradient z: the mode v and its factor λ, for which λ exp(z e) v is the collision of v.
  const [mode, factor] = [[start], [constant(ONE)]];
  for (let n = 1; n <= order; n++) {
    const known = response.combine(
      range(n).flatMap((a) =>
        range(Math.min(n - a + 1, n)).map((c) => [factor[a], response.shifted(mode[c], speeds, n - a - c)] as const),
      ),
    );
    factor.push(subtract(constant(ZERO), response.dot(moment, known)));
    if (n < order)
      mode.push(
        response.solve(
          response.combine([
            [constant(ONE), known],
            [factor[n], start],
          ]),
        ),
      );
  }
  const logarithm = [constant(ZERO)];
  for (let n = 1; n <= order; n++) {
    const earlier = range(n).map((m) => multiply(constant(rational(-m, n)), multiply(logarithm[m], factor[n - m])));
    logarithm.push(earlier.reduce(add, factor[n]));
  }
  const length = rational(along.slice(0, scheme.axes.length).reduce((sum, value) => sum + value ** 2, 0));
  return range(order / 2).map((i) =>
    multiply(
      constant(
        length
          .neg()
          .pow(-i - 1)
          .neg(),
      ),
      logarithm[2 * i + 2],
    ),
  );
}

/** The viscosity or the diffusivity, as a number. */
export function dampingAt(scheme: Scheme, flow: (name: string) => number): number {
  const orientation = scheme.carried ? { along: [1, 0, 0], across: [] } : ALONG_AN_AXIS;
  return dampingOf(scheme, new Response(scheme, NUMBERS, flow), orientation, 2)[0];
}

/** Whether the populations that meet a wall across the last axis come from the cell beside it, and can turn back. */
export function hasHalfWayWalls(scheme: Scheme): boolean {
  const { velocities, axes } = scheme;
  return (
    axes.length > 1 && !oppositesOf(scheme).includes(-1) && velocities.every((e) => Math.abs(e[axes.length - 1]) <= 1)
  );
}

/**
 * A force F drives a channel between half-way walls across the last axis. Its velocity is the exact parabola plus a slip,
 * and this is that slip in units of F/(ρν). `response` must be forced.
 */
export function slipOf<T>(scheme: Scheme, response: Response<T>): T {
  const { constant, add, subtract, multiply, reciprocal } = response.scalars;
  const speeds = valuesOf(scheme.axes[scheme.axes.length - 1], scheme);
  const { moment, start } = modeOf(scheme, response, [1, 0, 0]);
  const one = constant(ONE);
  // The populations are start j + first j′ + second j″ + forced F, where j is the momentum.
  const first = response.solve(response.shifted(start, speeds, 1));
  const curved = response.combine([
    [one, response.shifted(first, speeds, 1)],
    [one, response.shifted(start, speeds, 2)],
  ]);
  const viscosity = subtract(constant(ZERO), response.dot(moment, curved));
  const second = response.solve(curved);
  const forced = response.solve(response.combine([[constant(ONE.neg()), response.push]]));
  // Bounce-back equates what enters the first cell with what would enter its image. Each is half a step from the wall.
  const crossing = moment.map((value, i) => (isZero(speeds[i]) ? ZERO : value));
  const halves = speeds.map((speed) => speed.mul(HALF));
  const atWall = (...parts: readonly T[][]): T => parts.map((part) => response.dot(crossing, part)).reduce(add);
  const bend = atWall(second, response.shifted(first, halves, 1), response.shifted(start, halves, 2));
  const momentum = multiply(subtract(bend, multiply(viscosity, atWall(forced))), reciprocal(atWall(start)));
  return add(momentum, multiply(constant(HALF), viscosity));
}
