/** Runs a case to its last step, to a steady state or to an interruption, and writes its outputs on the way. */
import { setImmediate } from 'node:timers/promises';
import { InputError } from '../../../common/errors.ts';
import type { Precision } from '../../../common/kernel.ts';
import { spacingOf } from '../../../common/species.ts';
import type { BackendName } from '../../../runtime/backends/backend.ts';
import { periodicAxes } from '../../../runtime/boundaries/faces.ts';
import { DivergenceError, type Simulation } from '../../../runtime/simulation/simulation.ts';
import { openCheckpoint } from '../output/checkpoint.ts';
import { type FluidBody, fluidsOf } from '../output/fluids.ts';
import { clearDraftsOf } from '../output/plan.ts';
import { isHistory, Recorder } from '../output/recorder.ts';
import { Sampler } from '../output/sampler.ts';
import { type SampleFigures, SampleGauge } from '../sample/index.ts';
import type { Case } from '../setup/load.ts';
import { PHASE } from '../setup/two-fluids.ts';
import { type CaseLoads, loadsOf } from './loads.ts';
import { Pace } from './pace.ts';
import { ReactionWatch } from './reactions.ts';
import { drivenOnwards, SteadyWatch } from './steady.ts';
import { type Totals, totalsOf } from './totals.ts';
import { LimitWatch } from './two-fluids.ts';
import { findViscosity } from './viscosity.ts';
import { resultWarnings } from './warnings.ts';

export interface Progress {
  readonly step: number;
  readonly mlups: number;
  readonly secondsLeft: number;
  /** The latest relative change of the velocity, if the case stops at a steady state. */
  readonly change?: number;
}

export interface RunOptions {
  /** A checkpoint of the same case, to go on from. */
  readonly resume?: string;
  /** Stops the run within a fraction of a second, with a checkpoint if the case names one. */
  readonly signal?: AbortSignal;
  /** Asked several times a second. On a yes from any rank, the run writes its checkpoint and goes on. */
  readonly wantsCheckpoint?: () => boolean;
  readonly onProgress?: (progress: Progress) => void;
  /** Hears each of the result's `warnings` when it arises, and so also those of a run that then diverges. */
  readonly onWarning?: (warning: string) => void;
  /** Called after each step that is a multiple of `every`. */
  readonly observer?: { readonly every: number; observe(): void | Promise<void> };
}

/** In the units of the case. Loads are those of the last step, so there are none if the run took no step. */
export interface RunResult extends CaseLoads, Totals, SampleFigures {
  /** The total, with those before a checkpoint. */
  readonly steps: number;
  readonly time: number;
  readonly stopped: 'finished' | 'steady' | 'interrupted';
  readonly change?: number;
  /** Both count the stepping alone. */
  readonly mlups: number;
  readonly seconds: number;
  readonly backend: BackendName;
  readonly precision: Precision;
  readonly threads: number;
  readonly ranks: number;
  /** With the model two-phase: the first and the second. */
  readonly fluids?: readonly FluidBody[];
  /** What showed during the run and at its end. Only rank 0 has them. */
  readonly warnings: readonly string[];
}

/** Reads boxes and points of a simulation in the units of its case. */
export function samplerOf({ flow, units, pressureLevel, pressure }: Case, simulation: Simulation): Sampler {
  return new Sampler(simulation, { units, pressureLevel, pressureAt: pressure?.at, periodic: periodicAxes(flow) });
}

/** The pressure level as a density on the lattice, which checkpoints keep. */
export function levelOf({ kernel, units, pressureLevel }: Case): number {
  return pressureLevel / (kernel.cs2 * units.pressure);
}

async function march(
  flowCase: Case,
  simulation: Simulation,
  recorder: Recorder,
  { signal, wantsCheckpoint, onProgress, onWarning, observer }: RunOptions,
  limits?: LimitWatch,
): Promise<Pick<RunResult, 'stopped' | 'change' | 'mlups' | 'seconds'>> {
  const { flow, steps, steady, outputs, reactions } = flowCase;
  // On a GPU a history is no reason to stop: its rows are taken on the way.
  const gathers = simulation.device !== undefined;
  const stops = outputs.filter((output) => !(gathers && isHistory(output)));
  const intervals = [...stops, steady, observer].flatMap((task) => task?.every ?? []);
  const due = (task?: { every: number }): boolean => task !== undefined && simulation.step % task.every === 0;
  const pace = new Pace(simulation, gathers ? (stretch) => recorder.advance(stretch) : undefined);
  const watch = steady && new SteadyWatch(simulation);
  const chemistry = reactions && new ReactionWatch(flowCase, reactions, simulation);
  const start = performance.now();
  let stopped: RunResult['stopped'] = 'finished';
  async function check(): Promise<void> {
    if (due(steady)) await watch?.check();
    const warning = chemistry?.due === simulation.step && (await chemistry.look());
    if (warning) onWarning?.(warning);
    if (limits?.due === simulation.step) for (const passed of await limits.look()) onWarning?.(passed);
  }
  await check();
  while (simulation.step < steps && stopped === 'finished') {
    const { step } = simulation;
    await pace.advance(
      Math.min(
        Math.min(steps, chemistry?.due ?? steps, limits?.due ?? steps) - step,
        ...intervals.map((every) => every - (step % every)),
      ),
    );
    await recorder.writeDue();
    if (due(observer)) await observer?.observe();
    await check();
    const secondsLeft = ((performance.now() - start) / 1000 / pace.steps) * (steps - simulation.step);
    onProgress?.({ step: simulation.step, mlups: pace.mlups, secondsLeft, change: watch?.change });
    await setImmediate();
    const still = steady && watch?.change !== undefined && watch.change <= steady.tolerance;
    if (still && !drivenOnwards(flow, spacingOf(simulation.kernel), steady, simulation.step, steps)) stopped = 'steady';
    else if (simulation.step < steps && simulation.world.any(signal?.aborted ?? false)) stopped = 'interrupted';
    if (stopped === 'interrupted' || simulation.world.any(wantsCheckpoint?.() ?? false))
      await recorder.writeCheckpoint();
  }
  return { stopped, change: watch?.change, mlups: pace.mlups, seconds: pace.seconds };
}

/** `simulation` is made from the case's kernel and flow. It goes on from whatever step it is at. */
export async function runCase(flowCase: Case, simulation: Simulation, options: RunOptions = {}): Promise<RunResult> {
  const { steps, outputs, identity, flow, scales, twoFluids } = flowCase;
  if (options.resume) {
    const checkpoint = await openCheckpoint(options.resume, identity, simulation.world, flowCase.compact);
    await checkpoint.restore(simulation, levelOf(flowCase));
  }
  if (simulation.step > steps) {
    throw new InputError(`steps: the run is already at step ${simulation.step}, so the total cannot be ${steps}`);
  }
  const sampler = samplerOf(flowCase, simulation);
  const [hasSolids, hasCoefficients] = [flow.solids.length > 0, scales.dynamicForce !== undefined];
  const readFluids = async (): Promise<FluidBody[]> => (twoFluids ? fluidsOf(sampler, PHASE, twoFluids.width) : []);
  const recorder = new Recorder(outputs, {
    sampler,
    identity,
    level: levelOf(flowCase),
    hasSolids,
    hasCoefficients,
    hasTorques: flow.solids.some(({ velocity }) => velocity),
    forces: async () => (await loadsOf(flowCase, simulation)).solids,
    fluids: readFluids,
  });
  if (sampler.writes) await clearDraftsOf(outputs);
  await recorder.start();
  const first = simulation.step;
  const warnings: string[] = [];
  function onWarning(warning: string): void {
    warnings.push(warning);
    options.onWarning?.(warning);
  }
  const limits = twoFluids && new LimitWatch(flowCase, twoFluids, simulation);
  const marched = await march(flowCase, simulation, recorder, { ...options, onWarning }, limits).catch((error) => {
    if (error instanceof DivergenceError) limits?.explain(error);
    throw error;
  });
  const loads = simulation.step > first ? await loadsOf(flowCase, simulation) : { solids: [], flowRates: {} };
  if (marched.stopped !== 'interrupted') await recorder.holdForEnd();
  const viscosity = await findViscosity(flowCase, simulation);
  const gauge = sampler.writes ? new SampleGauge(flowCase) : undefined;
  const totals = await totalsOf(flowCase, sampler, gauge);
  const fluids = twoFluids && (await readFluids());
  await recorder.finish(marched.stopped === 'interrupted');
  const { step, backend, precision, threads, world } = simulation;
  if (world.rank === 0) resultWarnings(flowCase, { ...marched, ...totals, steps: step }, viscosity).forEach(onWarning);
  return {
    steps: step,
    time: sampler.timeAt(step),
    ...marched,
    backend,
    precision,
    threads,
    ranks: world.size,
    ...loads,
    ...totals,
    ...(fluids && { fluids }),
    ...gauge?.figures({ ...marched, ...loads, ...totals, steps: step }, viscosity.uniform),
    warnings,
  };
}
