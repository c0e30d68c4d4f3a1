/** The worker's tasks that run a flow. The page asks for one frame at a time, so pausing is just not asking. */
import { InputError } from '../../../common/errors.ts';
import type { Precision } from '../../../common/kernel.ts';
import { deriveKernel } from '../../../derive/kernel.ts';
import { type BackendName, createSimulation, type Simulation, type Vector } from '../../../runtime/browser.ts';
import { product } from '../../../runtime/grid/box.ts';
import { SCENES, type SceneName } from '../flow/scenes.ts';
import { type Source, schemeOf, shearRateOf } from './scheme.ts';

export interface Frame {
  readonly step: number;
  readonly size: Vector;
  readonly backend: BackendName;
  readonly precision: Precision;
  readonly viscosity: number;
  readonly velocity: Float64Array;
  /** On each solid. */
  readonly forces: readonly Vector[];
  /** Million cell updates a second while stepping, over the last few frames. It is 0 before the first step. */
  readonly mlups: number;
}

export interface Setting {
  readonly source: Source;
  readonly scene: SceneName;
  readonly backend: 'auto' | 'webgpu' | 'wasm';
  readonly viscosity: number;
}

/** A slow device takes fewer steps than it is asked for, so that the picture keeps moving. */
const FRAME_MILLISECONDS = 40;
const FIRST_STEPS = 4;
/** How much of the speed's average is left after a frame. */
const MEMORY = 0.85;

let simulation: Simulation | undefined;
let recent = { steps: 0, milliseconds: 0 };

function stepsPerMillisecond(): number {
  return recent.milliseconds > 0 ? recent.steps / recent.milliseconds : 0;
}

async function frameOf(running: Simulation, viscosity: number): Promise<Frame> {
  const { step, size, backend, precision } = running;
  const [{ velocity }, forces] = await Promise.all([running.fields(), running.solidForces()]);
  const mlups = (product(size) * stepsPerMillisecond()) / 1000;
  return { step, size, backend, precision, viscosity, velocity, forces, mlups };
}

export async function startFlow({ source, scene, backend, viscosity }: Setting): Promise<Frame> {
  simulation?.dispose();
  simulation = undefined;
  recent = { steps: 0, milliseconds: 0 };
  const kernel = deriveKernel(schemeOf(source));
  const { precision, flow: flowIn } = SCENES[scene];
  const flow = { ...flowIn(kernel.velocities[0].length), omega: shearRateOf(kernel.cs2, viscosity) };
  simulation = await createSimulation(kernel, flow, { backend, precision: 'f32' });
  // Only now is it known whether there is a GPU.
  if (simulation.backend !== 'webgpu' && precision === 'f64') {
    simulation.dispose();
    simulation = await createSimulation(kernel, flow, { backend: simulation.backend, precision });
  }
  return frameOf(simulation, viscosity);
}

export async function advanceFlow({ steps: wanted, viscosity }: { steps: number; viscosity: number }): Promise<Frame> {
  if (!simulation) throw new InputError('no flow has been started');
  const affordable = Math.max(FIRST_STEPS, FRAME_MILLISECONDS * stepsPerMillisecond());
  const steps = Math.ceil(Math.min(wanted, affordable));
  simulation.setOmega(shearRateOf(simulation.kernel.cs2, viscosity));
  const start = performance.now();
  await simulation.advance(steps);
  recent = {
    steps: MEMORY * recent.steps + steps,
    milliseconds: MEMORY * recent.milliseconds + performance.now() - start,
  };
  return frameOf(simulation, viscosity);
}
