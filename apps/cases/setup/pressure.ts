/** The pressure of a scheme's own equilibrium at rest, where that follows from the density alone. It is in lattice units. */
import type { Kernel } from '../../../common/kernel.ts';
import { type Parameters, relaxationOf } from '../../../common/rates.ts';
import { flowVelocities, isScalar, scalarsOf } from '../../../common/species.ts';
import { Equilibria } from '../../../runtime/boundaries/equilibria.ts';

export interface PressureLaw {
  /** Counted from that at the density 1. */
  at(density: number): number;
  slopeAt(density: number): number;
  /** NaN if no density near 1 has this pressure. */
  densityAt(pressure: number): number;
}

/** Densities at which a law is compared with another. */
const PROBES = [0.5, 0.9, 1.1, 1.7];

const STEP = 1e-5;
const MOST_ROUNDS = 100;

export function linearLaw(cs2: number): PressureLaw {
  return { at: (density) => cs2 * (density - 1), slopeAt: () => cs2, densityAt: (pressure) => 1 + pressure / cs2 };
}

function lawOf(at: PressureLaw['at']): PressureLaw {
  const slopeAt = (density: number): number =>
    (at(density * (1 + STEP)) - at(density * (1 - STEP))) / (2 * STEP * density);
  return {
    at,
    slopeAt,
    // By Newton's method, which may at most halve or double the density in a round.
    densityAt(pressure) {
      for (let round = 0, density = 1; round < MOST_ROUNDS; round++) {
        const change = (pressure - at(density)) / slopeAt(density);
        if (Math.abs(change) < 1e-12 * density) return density + change;
        density += Math.max(-density / 2, Math.min(density, change));
      }
      return Number.NaN;
    },
  };
}

/** Gives nothing if the pressure follows an energy, a scalar or a force between cells too. */
export function pressureLawOf(kernel: Kernel, parameters?: Parameters): PressureLaw | undefined {
  if (isScalar(kernel) || kernel.thermal || kernel.outputs?.includes('p')) return undefined;
  const size = kernel.velocities[0].map(() => 1);
  const equilibria = new Equilibria(kernel, { size }, relaxationOf(kernel, 1, parameters).brief);
  const squares = flowVelocities(kernel).map(([x]) => x * x);
  const [at, raised] = [0, 0.37].map((excess): PressureLaw['at'] => {
    const scalars = scalarsOf(kernel).map(({ offset = 1 }) => offset + excess);
    const moment = (density: number): number => {
      const f = equilibria.at(density, undefined, scalars);
      return squares.reduce((sum, square, i) => sum + square * f[i], 0);
    };
    const level = moment(1);
    return (density) => moment(density) - level;
  });
  const agrees = (other: PressureLaw['at']): boolean => PROBES.every((rho) => Math.abs(at(rho) - other(rho)) < 1e-12);
  const usual = linearLaw(kernel.cs2);
  return !agrees(raised) ? undefined : agrees(usual.at) ? usual : lawOf(at);
}
