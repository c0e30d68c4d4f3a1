/** What `run` says before and after a run. */

import type { Vector } from '../../../../runtime/grid/box.ts';
import type { Simulation } from '../../../../runtime/simulation/simulation.ts';
import type { Case } from '../../../cases/load.ts';
import { framePath, isSeries, type Output, pvdPath } from '../../../cases/output/plan.ts';
import type { RunResult } from '../../../cases/run.ts';
import { describeBackend } from '../../backend-options.ts';
import { duration, short } from '../../progress.ts';

/** Above this, the errors of compressibility reach several per cent. */
const HIGH_MACH = 0.3;

/** A closed box that gains or loses more than this share of its mass is worth a word. */
const LARGE_DRIFT = 1e-3;

function describeNumbers({ scales, units }: Case): string {
  const { omega, viscosity, reynolds, mach, speed, length } = scales;
  const rate = `ω = ${short(omega, 6)} (viscosity ${short(viscosity * units.viscosity, 4)})`;
  if (speed === 0) return `${rate}; for the Reynolds number and the Mach number, give reference.speed`;
  const basis = `speed ${short(speed * units.velocity)}, length ${short(length * units.length)}`;
  return `Reynolds number ${short(reynolds, 4)} (${basis}), Mach number ${short(mach)}, ${rate}`;
}

export function describeCase(flowCase: Case, simulation: Simulation): string {
  const { kernel, flow, steps, steady, units } = flowCase;
  const cell =
    units.length === 1 && units.time === 1 ? '' : ` (dx = ${short(units.length, 4)} m, dt = ${short(units.time, 4)} s)`;
  const span = `from step ${simulation.step} to ${steps}${steady ? ' or a steady state' : ''}`;
  const grid = `${kernel.name} on ${flow.size.join(' × ')} cells${cell}, ${span}`;
  return [grid, describeNumbers(flowCase), `back end: ${describeBackend(simulation)}`].join('\n');
}

export function machWarnings({ scales: { mach } }: Case): string[] {
  if (mach <= HIGH_MACH) return [];
  return [
    `the Mach number is high, ${short(mach)}: above ${HIGH_MACH} a run is inaccurate and may diverge. ` +
      'Lower the velocity on the lattice, with the viscosity in proportion',
  ];
}

export function resultWarnings({ flow, steady, scales, units, kernel }: Case, result: RunResult): string[] {
  const warnings: string[] = [];
  const mach = result.maxSpeed / units.velocity / Math.sqrt(kernel.cs2);
  if (mach > HIGH_MACH && scales.mach <= HIGH_MACH) {
    warnings.push(`the flow reached a high Mach number, ${short(mach)}, where it is inaccurate`);
  }
  const closed = Object.values(flow.boundaries ?? {}).every(({ type }) => type === 'wall' || type === 'slip');
  if (closed && Math.abs(result.massChange) > LARGE_DRIFT) {
    const cause = flow.solids.length > 0 ? 'An interpolated solid leaks, unless it has "surface: staircase". ' : '';
    warnings.push(
      `the mass changed by ${short(100 * result.massChange, 2)}% with no inlet or outlet. ${cause}` +
        'A moving wall leaks if its speed differs between its two ends',
    );
  }
  if (steady && result.stopped === 'finished') {
    const change = result.change === undefined ? '' : `; the last change was ${short(result.change, 2)}`;
    warnings.push(`the flow was not steady to ${short(steady.tolerance)} by step ${result.steps}${change}`);
  }
  return warnings;
}

function fileOf(output: Output, step: number): string {
  if (!isSeries(output)) return output.path;
  return output.kind === 'vti' ? pvdPath(output.path) : `${framePath(output.path, step)} and earlier frames`;
}

export function describeResult({ outputs }: Case, result: RunResult): string {
  const { steps, stopped, seconds, mlups, maxSpeed, mass, solids } = result;
  const vector = (values: Vector): string => `(${values.map((value) => short(value, 6)).join(', ')})`;
  const lines = [
    `${stopped} at step ${steps}, after ${duration(seconds)} of stepping at ${short(mlups)} MLUPS`,
    `greatest speed ${short(maxSpeed, 6)}, mass ${short(mass, 12)}`,
    ...solids.map(
      ({ name, force, coefficients }) =>
        `force on ${name}: ${vector(force)}${coefficients ? `, coefficients ${vector(coefficients)}` : ''}`,
    ),
  ];
  if (stopped !== 'interrupted')
    return [...lines, ...outputs.map((output) => `wrote ${fileOf(output, steps)}`)].join('\n');
  const checkpoint = outputs.find(({ kind }) => kind === 'checkpoint');
  const advice = checkpoint ? `go on with --resume ${checkpoint.path}` : 'to be able to resume, name output.checkpoint';
  return [...lines, advice].join('\n');
}
