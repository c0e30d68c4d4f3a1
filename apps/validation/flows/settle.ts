/** What the paper's flows share: when a run has converged, and how far it is from the exact solution. */
import { CheckError } from '../../../common/errors.ts';
import type { Kernel, Precision } from '../../../common/kernel.ts';
import { deriveKernel } from '../../../derive/codegen/kernel.ts';
import { builtinText, parseScheme } from '../../../derive/frontend/builtin.ts';
import type { Simulation } from '../../../runtime/simulation/simulation.ts';
import type { Lab, Measurement } from '../study.ts';
import type { Drive } from './exact.ts';

/** The paper's 45 nodes include one in each wall. */
export const CELLS = 43;

export const WALL = { type: 'wall' } as const;

/** The relative change, over the time that the slowest mode takes to decay by e, at which a run has converged. */
const TOLERANCE: Readonly<Record<Precision, number>> = { f64: 1e-7, f32: 1e-4 };

/** A run from rest needs about 16 of those times. */
const MOST_DECAY_TIMES = 40;

/** A computed velocity beside the exact one. */
export interface Run {
  readonly computed: readonly number[];
  readonly exact: readonly number[];
  readonly error: number;
  readonly steps: number;
  /** What single precision may have added to the error. */
  readonly rounding: number;
}

/** The paper's norm: Σ|u − exact| / Σ|exact|. */
export function relativeError(computed: readonly number[], exact: readonly number[]): number {
  const sum = (values: readonly number[]): number => values.reduce((total, value) => total + Math.abs(value), 0);
  return sum(computed.map((value, cell) => value - exact[cell])) / sum(exact);
}

/** In f32 a step may move a velocity by this share of itself, and always the same way. That is up to about 2⁻²⁴ in these runs. */
const DRIFT = 1.5 * 2 ** -24;

/**
 * `memory` is the number of steps in which the flow forgets what was done to it, and so the number of roundings that add
 * up. Looks that are `patience` such times apart leave the less of the start.
 */
export function runOf(
  { step, precision }: Simulation,
  computed: readonly number[],
  exact: readonly number[],
  memory: number,
  patience: number = 1,
): Run {
  const rounding = precision === 'f32' ? DRIFT * memory + TOLERANCE.f32 * Math.exp(1 - patience) : 0;
  return { computed, exact, error: relativeError(computed, exact), steps: step, rounding };
}

/** The centre of each cell across a flow, measured from the middle. */
export function centres(cells: number, length: number = 1): number[] {
  return Array.from({ length: cells }, (_, cell) => (cell + 0.5 - cells / 2) * length);
}

/** The velocity along x across the last axis at x = 0. In three dimensions it is `rows` rows, with y running fastest. */
export async function streamwise(simulation: Simulation, rows = 1): Promise<number[]> {
  const { size } = simulation;
  const to = size.length === 3 ? [1, rows, size[2]] : [1, size[1]];
  const { velocity } = await simulation.fields({ from: size.map(() => 0), to });
  return Array.from(velocity.filter((_, index) => index % size.length === 0));
}

/** In steps, for the slowest mode between this many pairs of walls. */
export function decayTime({ viscosity, halfWidth }: Drive, wallPairs = 1): number {
  return (2 * halfWidth) ** 2 / (Math.PI ** 2 * viscosity * wallPairs);
}

/** Calls `advance`, which must take at least one decay time, until what it returns no longer changes. */
export async function settle(simulation: Simulation, advance: () => Promise<number[]>): Promise<number[]> {
  let previous = await advance();
  for (let round = 0; round < MOST_DECAY_TIMES; round++) {
    const current = await advance();
    if (relativeError(previous, current) <= TOLERANCE[simulation.precision]) return current;
    previous = current;
  }
  throw new CheckError(`${simulation.kernel.name} has not converged after ${simulation.step} steps`);
}

/** The steady velocity in the first `rows` rows. */
export function steadyState(simulation: Simulation, decay: number, rows = 1): Promise<number[]> {
  return settle(simulation, async () => {
    await simulation.advance(2 * Math.ceil(decay / 2));
    return streamwise(simulation, rows);
  });
}

/** `bound` is for double precision. */
export function errorRow(flow: string, kernel: Kernel, run: Run, bound: number): Measurement {
  const bounds = { high: bound + run.rounding };
  return { flow, scheme: kernel.name, quantity: 'velocity error', value: run.error, bounds, steps: run.steps };
}

/** A built-in scheme with more lines in its file. The user's options do not apply, as the bounds are for these lines. */
export function kernelWith(lattice: string, name: string, lines: string): Kernel {
  return deriveKernel({ ...parseScheme(`${builtinText(lattice)}${lines}`), name });
}

export function paperKernels(lab: Lab): Promise<Kernel[]> {
  return Promise.all(['d3q27', 'd3q15'].map((name) => lab.kernel(name)));
}

/** The two lattices, and D3Q15 with the source as it is printed, unless the user's options make that the same. */
export async function withPrintedSource(lab: Lab): Promise<Kernel[]> {
  const kernels = await paperKernels(lab);
  const printed = await lab.kernel('d3q15', undefined, { forcing: 'dealiased-printed' });
  return kernels.some(({ signature }) => signature === printed.signature) ? kernels : [...kernels, printed];
}
