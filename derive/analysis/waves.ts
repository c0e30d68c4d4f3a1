/**
 * The equations that long waves of a whole scheme follow, ∂t q + A ∂x q = D ∂x² q, for all that it conserves.
 *
 * With z for the gradient, a step is G = J + z G₁ + z² G₂. It keeps some populations V = R + z V₁ + … among themselves, and
 * multiplies their conserved amounts by Λ = 1 + z M₁ + z² M₂. So G V = V Λ, order by order, and log Λ = −z A + z² D.
 */
import type { Omega } from '../../common/rates.ts';
import { transpose } from '../algebra/linear.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { conservedOf, type Quantity, relaxed } from './conserved.ts';
import { combination, identity, inner, largestGap, type Matrix, product } from './dense.ts';
import { type Complex, eigenvalues } from './eigenvalues.ts';
import { trueVelocities, type Vector } from './linearise.ts';
import { stepOf, UniformCell, withoutSources } from './step.ts';

export interface Equations {
  /** The q. Each is taken half-way through the collision, as the velocity is. */
  readonly quantities: readonly Quantity[];
  readonly flux: Matrix;
  readonly diffusion: Matrix;
  /** Whether a drag or a reaction adds a term with no gradient in it, which these equations leave out. */
  readonly hasSources: boolean;
}

/** One of the waves that the equations have. */
export interface Mode {
  readonly speed: number;
  /** It shrinks by exp(−damping k²) a step. Absent where two waves merge into one, or some wave has a `growth`. */
  readonly damping?: number;
  /** Where the speed is not real: it grows by exp(growth |k|) a step. */
  readonly growth?: number;
}

/** `direction` is a unit vector, in true lengths. Gives nothing if a rate is 0, or a formula has no slope by a derivative. */
export function equationsOf(
  scheme: Scheme,
  omega: Omega,
  velocity?: Vector,
  direction?: Vector,
): Equations | undefined {
  const { velocities, jacobian, couplings } = stepOf(scheme, omega, velocity);
  if (couplings.length > 0 && new UniformCell(scheme, omega, velocity).hasKink('derivatives')) return undefined;
  const plain = withoutSources(scheme) === scheme ? jacobian : stepOf(withoutSources(scheme), omega, velocity).jacobian;
  const quantities = conservedOf(scheme);
  const L = quantities.map(({ row }) => row);
  const nothing = velocities.map(() => L.map(() => 0));
  const R = relaxed(plain, L, transpose(L), nothing, identity(L.length))?.populations;
  if (!R) return undefined;
  const sources = product(combination([1, jacobian], [-1, plain]), R);
  const J = combination([1, jacobian], [-1, product(sources, L)]);

  const speeds = trueVelocities({ velocities, spacing: scheme.spacing }).map((e) =>
    direction ? inner(e, direction) : e[0],
  );
  const streamed = (populations: Matrix): Matrix => populations.map((row, i) => row.map((value) => -speeds[i] * value));
  /** What the derivatives add to the collision, at this order in z. */
  const fromNeighbours = (order: 1 | 2, populations: Matrix): Matrix =>
    combination(
      [0, nothing],
      ...couplings.map(({ stencil, field, response }) => {
        const symbol = inner(
          stencil,
          speeds.map((speed) => speed ** order / order),
        );
        return [symbol, product(transpose([response]), product([field], populations))] as const;
      }),
    );

  const pushed = fromNeighbours(1, R);
  const first = relaxed(J, L, R, combination([1, pushed], [1, streamed(R)]));
  if (!first) return undefined;
  const { populations: V1, remainder: M1 } = first;
  const collided = combination([1, product(J, V1)], [1, pushed]);
  const right = combination(
    [1, fromNeighbours(2, R)],
    [1, fromNeighbours(1, V1)],
    [1, streamed(collided)],
    [1 / 2, streamed(streamed(R))],
    [-1, product(V1, M1)],
  );
  const M2 = relaxed(J, L, R, right)?.remainder as Matrix;
  const gain = product(L, collided);
  return {
    quantities,
    flux: combination([-1, M1]),
    diffusion: combination([1, M2], [-1 / 2, product(M1, M1)], [1 / 2, product(gain, M1)], [-1 / 2, product(M1, gain)]),
    hasSources: largestGap(sources, nothing) > 1e-11,
  };
}

/** A wavenumber so small that only rounding limits the answer. */
const SMALL = 1e-6;

/** Rounding splits a speed that is repeated by less than this. */
const ALIKE = 1e-5;

/** Nine decimals are what is certain, and they leave no −0. */
const certain = (value: number): number => Number(value.toFixed(9)) + 0;

/** The slowest first. A + i k D has the eigenvalues speed + i k damping, so repeated speeds need no care. */
export function modesOf({ flux, diffusion }: Equations): Mode[] {
  const valuesAt = (k: number): Complex[] =>
    eigenvalues({
      size: flux.length,
      re: Float64Array.from(flux.flat()),
      im: Float64Array.from(diffusion.flat(), (value) => k * value),
    }).sort((a, b) => (Math.abs(a.re - b.re) > ALIKE ? a.re - b.re : a.im - b.im));
  const [speeds, near, further] = [0, SMALL, 2 * SMALL].map(valuesAt);
  if (speeds.some(({ im }) => im > ALIKE))
    return speeds.map(({ re, im }) => ({ speed: certain(re), ...(Math.abs(im) > ALIKE && { growth: certain(im) }) }));
  return speeds.map(({ re }, index) => {
    const [damping, again] = [near[index].im / SMALL, further[index].im / (2 * SMALL)];
    return { speed: certain(re), ...(Math.abs(damping - again) < 1e-7 && { damping: certain(damping) }) };
  });
}
