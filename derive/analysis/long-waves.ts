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
  isZero: (value, beside = 0) => Math.abs(value) <= 1e-13 * beside,
  invert: (value) => (value === 0 ? Number.NaN : 1 / value),
  awkwardness: (value) => -Math.abs(value),
};

/** A wave that varies `along` one direction, and moves `across` it. A scalar has no velocity to move. */
export interface Orientation {
  readonly along: readonly number[];
  readonly across?: readonly number[];
}

export const ALONG_AN_AXIS: Orientation = { along: [0, 1, 0], across: [1, 0, 0] };

interface Mode<T> {
  readonly moment: Rationals;
  readonly start: T[];
}

function squaredLength({ axes }: Scheme, direction: readonly number[]): number {
  return axes.reduce((sum, _, axis) => sum + direction[axis] ** 2, 0);
}

function speedsAlong(scheme: Scheme, direction: readonly number[]): Rational[] {
  const factors = scheme.axes.map((_, axis) => rational(direction[axis]));
  return transpose(scheme.axes.map((axis) => valuesOf(axis, scheme))).map((velocity) => dot(factors, velocity));
}

/** The momentum in a direction, or with no direction the mass. */
function quantityOf(scheme: Scheme, direction?: readonly number[]): Rationals {
  return direction ? speedsAlong(scheme, direction) : scheme.velocities.map(() => ONE);
}

/** That quantity, and the equilibrium that has a unit of it. */
function modeOf<T>(scheme: Scheme, response: Response<T>, direction?: readonly number[]): Mode<T> {
  const ones = quantityOf(scheme);
  const conserved = scheme.carried ? [ones] : [ones, ...scheme.axes.map((axis) => valuesOf(axis, scheme))];
  const wanted = direction
    ? [ZERO, ...scheme.axes.map((_, axis) => rational(direction[axis], squaredLength(scheme, direction)))]
    : conserved.map((_, index) => rational(Number(index === 0)));
  const factors = solve(
    conserved.map((left) => conserved.map((right) => dot(left, right))),
    wanted,
  );
  const populations = transpose(conserved).map((row) => response.scalars.constant(dot(factors, row)));
  return { moment: quantityOf(scheme, direction), start: response.equilibrium(populations) };
}

/**
 * In powers of the gradient z: the factor λ of the mode v for which λ exp(z e) v is the collision of v. Without the
 * symmetry that keeps this wave apart from the others, it stops at second order.
 */
function factorOf<T>(scheme: Scheme, response: Response<T>, { along, across }: Orientation, order: number): T[] {
  const { constant, add, subtract, multiply, invert, numberOf, isZero: vanishes } = response.scalars;
  const negated = (value: T): T => subtract(constant(ZERO), value);
  const speeds = speedsAlong(scheme, along);
  const { moment, start } = modeOf(scheme, response, across);
  const sound = across && order > 2 ? [undefined, along] : [];
  const third = across && [1, 2, 0].map((a) => along[a] * across[(a + 1) % 3] - along[(a + 1) % 3] * across[a]);
  const [mode, factor] = [[start], [constant(ONE)]];
  const knownAt = (n: number): T[] =>
    response.combine(
      range(n).flatMap((a) =>
        range(Math.min(n - a + 1, n)).map((c) => [factor[a], response.shifted(mode[c], speeds, n - a - c)] as const),
      ),
    );
  const holds = (vector: readonly T[], quantity: Rationals): boolean => {
    const size = 1e3 * Math.max(...[...vector, ...start].map((value) => Math.abs(numberOf(value))));
    return !vanishes(response.dot(quantity, vector), size);
  };

  let isApart = true;
  for (let n = 1; n <= order; n++) {
    let known = knownAt(n);
    // A wave that would gain mass gives it off through a little momentum along its wavevector, and the other way round.
    for (const [index, direction] of n > 1 && n < order ? sound.entries() : []) {
      const gained = quantityOf(scheme, direction);
      if (!holds(known, gained)) continue;
      const relief = modeOf(scheme, response, sound[1 - index]).start;
      const share = multiply(
        negated(response.dot(gained, known)),
        invert(response.dot(gained, response.shifted(relief, speeds, 1))),
      );
      mode[n - 1] = mode[n - 1].map((value, i) => add(value, multiply(share, relief[i])));
      known = knownAt(n);
    }
    factor.push(negated(response.dot(moment, known)));
    const whole = known.map((value, i) => add(value, multiply(factor[n], start[i])));
    const others = [...(n < order ? sound : []), ...(third ? [third] : [])];
    isApart &&= !others.some((other) => holds(whole, quantityOf(scheme, other)));
    if (n < order) mode.push(response.solve(whole));
  }
  return isApart ? factor : factor.slice(0, 3);
}

/** The ν and, at the `order` 4, any ν₄ for which the wave shrinks by exp(−ν k² − ν₄ k⁴ − …) a step. */
export function dampingOf<T>(scheme: Scheme, response: Response<T>, orientation: Orientation, order: 2 | 4): T[] {
  const { constant, add, multiply } = response.scalars;
  const factor = factorOf(scheme, response, orientation, order);
  const logarithm = [constant(ZERO)];
  for (let n = 1; n < factor.length; n++) {
    const earlier = range(n).map((m) => multiply(constant(rational(-m, n)), multiply(logarithm[m], factor[n - m])));
    logarithm.push(earlier.reduce(add, factor[n]));
  }
  const length = squaredLength(scheme, orientation.along);
  return range((factor.length - 1) / 2).map((i) =>
    multiply(constant(rational((-1) ** i, length ** (i + 1))), logarithm[2 * i + 2]),
  );
}

/** The viscosity or the diffusivity, as a number. */
export function dampingAt(scheme: Scheme, flow: (name: string) => number): number {
  const orientation = scheme.carried ? { along: [1, 0, 0] } : ALONG_AN_AXIS;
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
