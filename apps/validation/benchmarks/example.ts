/** What the benchmarks share: each runs a case file from examples/ as a user would, but writes none of its output. */
import { join } from 'node:path';
import { packageRoot } from '../../../common/assets.ts';
import { CheckError } from '../../../common/errors.ts';
import type { Simulation } from '../../../runtime/simulation/simulation.ts';
import { type Case, loadCase } from '../../cases/load.ts';
import { type RunResult, runCase } from '../../cases/run.ts';
import type { Lab, Measurement } from '../study.ts';

/** `changes` replace keys of the file, as for a coarser grid. */
export async function withExample<T>(
  lab: Lab,
  name: string,
  changes: object,
  use: (flowCase: Case, simulation: Simulation) => Promise<T>,
): Promise<T> {
  const flowCase = await loadCase(
    join(packageRoot, 'examples', `${name}.yaml`),
    (scheme, folder, models) => lab.scheme(scheme, folder, { models: [...models] }),
    {
      ...changes,
      output: {},
    },
  );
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
