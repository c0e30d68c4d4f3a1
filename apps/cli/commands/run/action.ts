/** The work of `run`: joins a case to its kernel, and tells the user how the run is going. */
import { createHash } from 'node:crypto';
import { InputError, within } from '../../../../common/errors.ts';
import { inState } from '../../../../derive/analysis/operating-point.ts';
import { instabilityWarning } from '../../../../derive/frontend/advice.ts';
import { warningsOf } from '../../../../derive/frontend/warnings.ts';
import type { World } from '../../../../runtime/grid/world.ts';
import { compileAhead, createSimulation } from '../../../../runtime/index.ts';
import type { Simulation } from '../../../../runtime/simulation/simulation.ts';
import { openCheckpoint } from '../../../cases/output/checkpoint.ts';
import { levelOf, type RunResult, runCase } from '../../../cases/run/run.ts';
import { type Case, readCase } from '../../../cases/setup/load.ts';
import { geometryWarnings } from '../../../cases/survey/index.ts';
import { type BackendOptions, sayPassedOver } from '../../backend-options.ts';
import { progressLine } from '../../progress.ts';
import { overridesOf, type SchemeOptions } from '../../scheme-options.ts';
import { alone, amongRanks } from './ranks.ts';
import { describeCase, describeResult } from './report.ts';
import { listenForSignals, type Signals } from './signals.ts';
import { caseWarnings, resultWarnings } from './warnings.ts';

export interface RunFlags extends BackendOptions, SchemeOptions {
  readonly resume?: string;
  readonly mpi?: boolean;
  readonly json?: boolean;
}

function warn(warnings: readonly string[]): void {
  for (const warning of warnings) console.error(`warning: ${warning}`);
}

async function runAloud(flowCase: Case, simulation: Simulation, signals: Signals): Promise<RunResult> {
  if (simulation.world.rank > 0) return runCase(flowCase, simulation, signals);
  console.error(describeCase(flowCase, simulation));
  const progress = progressLine(flowCase.steps);
  try {
    return await runCase(flowCase, simulation, { ...signals, onProgress: progress.show });
  } finally {
    progress.clear();
  }
}

function forewarn(flowCase: Case): void {
  const { flow, scheme } = flowCase;
  const instability = instabilityWarning(inState(scheme, flow.parameters), flow.omega, flow.size);
  warn([
    ...geometryWarnings(flowCase),
    ...warningsOf(scheme),
    ...caseWarnings(flowCase),
    ...(instability ? [instability] : []),
  ]);
}

/** Ranks that disagree would wait for each other for ever, as when each node has its own copy of a file. */
function checkAgreement(world: World, { identity, steps, steady, outputs }: Case, flags: RunFlags): void {
  const plan = [
    identity,
    steps,
    steady,
    outputs.map(({ path, ...output }) => output),
    { ...flags, threads: undefined },
  ];
  const digest = createHash('sha256').update(JSON.stringify(plan)).digest().readUIntLE(0, 6);
  const digests = world.share(Float64Array.of(digest)).map(([value]) => value);
  const rank = digests.findIndex((value) => value !== digests[0]);
  if (rank < 0) return;
  throw new InputError(`ranks 0 and ${rank} differ in their case or options; give all the same files and command`);
}

async function runIn(world: World, path: string, flowCase: Case, flags: RunFlags): Promise<void> {
  const { kernel, flow, identity } = flowCase;
  checkAgreement(world, flowCase, flags);
  const checkpoint = flags.resume === undefined ? undefined : await openCheckpoint(flags.resume, identity, world);
  const { backend, precision, threads, depth } = flags;
  const simulation = await createSimulation(kernel, flow, {
    backend,
    precision,
    threads,
    depth,
    world,
    onPassOver: sayPassedOver(flags),
  });
  try {
    await checkpoint?.restore(simulation, levelOf(flowCase));
    if (world.rank === 0) {
      within(path, () => forewarn(flowCase));
      if (checkpoint && checkpoint.precision !== simulation.precision) {
        warn([`the checkpoint is in ${checkpoint.precision} and this run in ${simulation.precision}; see --precision`]);
      }
    }
    const signals = listenForSignals(
      world,
      flowCase.outputs.some(({ kind }) => kind === 'checkpoint'),
    );
    const result = await runAloud(flowCase, simulation, signals);
    if (world.rank > 0) return;
    warn(resultWarnings(flowCase, result));
    const { omega, speed, reynolds, mach } = flowCase.scales;
    const numbers = speed > 0 ? { omega, reynolds, mach } : { omega, reynolds: null, mach: null };
    console.log(flags.json ? JSON.stringify({ ...result, ...numbers }) : describeResult(flowCase, result));
    if (result.stopped === 'interrupted') process.exitCode = signals.status();
  } finally {
    simulation.dispose();
  }
}

export async function runFile(path: string, flags: RunFlags): Promise<void> {
  const reading = readCase(path, {}, overridesOf(flags));
  const compiles = flags.mpi && ['auto', 'c'].includes(flags.backend ?? 'auto');
  // Any error comes again once the ranks can tell each other of it.
  await reading
    .then(({ kernel, flow }) => (compiles ? compileAhead(kernel, flow, flags) : undefined))
    .catch(() => undefined);
  return (flags.mpi ? amongRanks : alone)(async (world) => runIn(world, path, await reading, flags));
}
