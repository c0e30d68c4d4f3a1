/** What the benchmarks share: each runs a case file from examples/ as a user would, but writes none of its output. */
import { join } from 'node:path';
import { packageRoot } from '../../../common/assets.ts';
import { readDocument } from '../../../common/document.ts';
import { CheckError } from '../../../common/errors.ts';
import { readText } from '../../../common/files.ts';
import type { Simulation } from '../../../runtime/simulation/simulation.ts';
import { forEachCell, wholeGrid } from '../../cases/output/boxes.ts';
import { type RunResult, runCase } from '../../cases/run/run.ts';
import { type Case, loadCase, type SchemeSource } from '../../cases/setup/load.ts';
import type { Figure, Lab, Measurement } from '../study.ts';

/** `changes` replace keys of the file, as for a coarser grid, and its `constants` those of the same names. */
export async function withExample<T>(
  lab: Lab,
  name: string,
  changes: object,
  use: (flowCase: Case, simulation: Simulation) => Promise<T>,
): Promise<T> {
  const path = join(packageRoot, 'examples', `${name}.yaml`);
  const { constants } = readDocument(readText(path)) as { constants?: object };
  const schemeFor: SchemeSource = (scheme, folder, models) => lab.scheme(scheme, folder, { models: [...models] });
  const flowCase = await loadCase(path, schemeFor, {
    ...changes,
    constants: { ...constants, ...(changes as { constants?: object }).constants },
    output: {},
  });
  return lab.simulate(flowCase.kernel, flowCase.flow, (simulation) => use(flowCase, simulation));
}

export async function runToSteady(flowCase: Case, simulation: Simulation): Promise<RunResult> {
  const result = await runCase(flowCase, simulation);
  if (result.stopped === 'steady') return result;
  throw new CheckError(`the flow was not steady after ${result.steps} steps; its last change was ${result.change}`);
}

/** The columns of a measurement that say which run it comes from. */
export function runOf(flow: string, { kernel, step }: Simulation): Pick<Measurement, 'flow' | 'scheme' | 'steps'> {
  return { flow, scheme: kernel.name, steps: step };
}

export function near(reference: number, fraction: number): Pick<Measurement, 'reference' | 'bounds'> {
  return { reference, bounds: { low: reference * (1 - fraction), high: reference * (1 + fraction) } };
}

/** A fluid cell, with its place counted from the middle of the box. */
export interface Sample {
  readonly at: readonly number[];
  readonly velocity: readonly number[];
  /** The first, if the flow has any. */
  readonly scalar: number;
}

export async function samplesOf(simulation: Simulation): Promise<Sample[]> {
  const { size } = simulation;
  const { velocity, scalars = {} } = await simulation.fields();
  const [values] = Object.values(scalars);
  const samples: Sample[] = [];
  forEachCell(wholeGrid(size), (cell, ...indices) => {
    if (simulation.isSolid(...indices)) return;
    const own = Array.from(velocity.subarray(cell * size.length, (cell + 1) * size.length));
    samples.push({
      at: size.map((side, axis) => indices[axis] + 0.5 - side / 2),
      velocity: own,
      scalar: values?.[cell],
    });
  });
  return samples;
}

/** ‖found − exact‖ / ‖exact‖. */
export function errorOf(pairs: readonly (readonly [found: number, exact: number])[]): number {
  const norm = (values: readonly number[]): number => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0));
  return norm(pairs.map(([found, exact]) => found - exact)) / norm(pairs.map(([, exact]) => exact));
}

/** Some of the cells against their distance from an axis, over the exact curve. */
export function radialFigure(
  { name, title, quantity, caption }: Record<'name' | 'title' | 'quantity' | 'caption', string>,
  cells: readonly (readonly [radius: number, value: number])[],
  exact: (radius: number) => number,
): Figure {
  const sorted = cells.toSorted(([a], [b]) => a - b);
  const points = sorted.filter((_, index) => index % Math.ceil(sorted.length / 40) === 0);
  const series = [
    {
      group: quantity,
      source: 'exact',
      mark: 'line',
      points: [...points, ...sorted.slice(-1)].map(([radius]) => [radius, exact(radius)] as const),
    },
    { group: quantity, source: 'cells', mark: 'points', points },
  ] as const;
  return { name, title, caption, x: { title: 'radius, in cells' }, y: { title: quantity }, series };
}
