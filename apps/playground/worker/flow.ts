/** The worker's tasks that run a flow. The page asks for one frame at a time, so pausing is just not asking. */
import { InputError } from '../../../common/errors.ts';
import type { Kernel, Precision } from '../../../common/kernel.ts';
import { deriveKernel } from '../../../derive/codegen/kernel.ts';
import { couple } from '../../../derive/frontend/couple.ts';
import { UnavailableError } from '../../../runtime/backends/backend.ts';
import { createSimulation, type Flow, type Simulation } from '../../../runtime/browser-threads.ts';
import { product } from '../../../runtime/grid/box.ts';
import type { Frame } from '../flow/frame.ts';
import { Grid } from '../flow/grid.ts';
import type { Look } from '../flow/look.ts';
import { obstacleTo } from '../flow/needs.ts';
import { SCENES, type Scene, type SceneName } from '../flow/scenes.ts';
import { type Fluid, type Tuned, tuned } from './fluid.ts';
import { cpuPainter } from './paint/cpu.ts';
import { canShow, gpuPainter } from './paint/gpu.ts';
import type { Easel, Painter } from './paint/painter.ts';
import { type Source, schemeOf } from './scheme.ts';
import { flowOf } from './start.ts';

/** What may change between steps. */
export type Dials = Omit<Fluid, 'source'> & { readonly look?: Look };

export interface Setting {
  readonly source: Source;
  readonly scene: SceneName;
  readonly backend: 'auto' | 'webgpu' | 'wasm';
}

/** The scene cannot serve the scheme, though another may. */
class UnfitError extends InputError {
  override readonly name: string = 'UnfitError';
}

interface Running {
  readonly simulation: Simulation;
  readonly source: Source;
  readonly grid: Grid;
  readonly paint?: Painter;
  /** Whether it has solids or scalars, whose loads are worth a round trip. */
  readonly hasLoads: boolean;
  fluid: Tuned;
  /** The latest parameters, and since when they have been so. */
  held: { readonly key: string; readonly since: number };
}

/** The rate for a viscosity may depend on the parameters. Finding it takes long, so it waits for a slider to rest. */
const REST_MILLISECONDS = 250;
const FIRST_STEPS = 4;
/** How much of the speed's average is left after a frame. */
const MEMORY = 0.85;

let running: Running | undefined;
/** Found out by the first flow on a GPU. */
let showsDevice: boolean | undefined;
let recent = { steps: 0, milliseconds: 0 };

function stepsPerMillisecond(): number {
  return recent.milliseconds > 0 ? recent.steps / recent.milliseconds : 0;
}

function tunedFor(source: Source, { unit }: Grid, { viscosity, parameters }: Dials): Tuned {
  return tuned({ source, parameters, viscosity: viscosity * unit ** 2 });
}

function painterFor(easel: Easel): Painter {
  const { device } = easel.simulation;
  return device && showsDevice ? gpuPainter(easel, device) : cpuPainter(easel);
}

async function frameOf({ simulation, grid, fluid, paint, hasLoads }: Running, look?: Look): Promise<Frame> {
  const [{ unit, sides }, { viscosity, remark }] = [grid, fluid];
  const { step, size, backend, precision, threads } = simulation;
  const [loads, picture] = await Promise.all([hasLoads ? simulation.loads() : undefined, look && paint?.(look)]);
  const velocity = picture ? new Float64Array() : (await simulation.fields()).velocity;
  return {
    step,
    size,
    sides,
    backend,
    precision,
    threads,
    remark,
    picture,
    camera: look?.camera,
    viscosity: viscosity / unit ** 2,
    velocity: unit === 1 ? velocity : velocity.map((component) => component / unit),
    forces: (loads?.solids ?? []).map(({ force }) => force.map((component) => component / unit ** (size.length + 1))),
    heat: (loads?.faces['y-']?.fluxes.T ?? 0) / unit ** size.length,
    mlups: (product(size) * stepsPerMillisecond()) / 1000,
  };
}

/** The runtime knows reasons of its own why a flow and a kernel do not go together. */
async function open(
  kernel: Kernel,
  flow: Flow,
  backend: Setting['backend'],
  precision: Precision,
): Promise<Simulation> {
  const first = backend === 'wasm' ? precision : 'f32';
  const simulation = await createSimulation(kernel, flow, { backend, precision: first }).catch((error) => {
    const isUnfit = error instanceof InputError && !(error.cause instanceof UnavailableError);
    throw isUnfit ? new UnfitError(error.message) : error;
  });
  // Only now is it known whether there is a GPU.
  if (simulation.backend === 'webgpu' || precision === first) return simulation;
  simulation.dispose();
  return createSimulation(kernel, flow, { backend: simulation.backend, precision });
}

function kernelFor(source: Source, scene: Scene): Kernel {
  const kernel = deriveKernel(schemeOf(source));
  const obstacle = obstacleTo(scene.needs, kernel, schemeOf(source));
  if (obstacle) throw new UnfitError(obstacle);
  try {
    if (!scene.coupling) return kernel;
    const models = [...(source.overrides.models ?? []), ...(scene.models ?? [])];
    const scheme = schemeOf(scene.models ? { ...source, overrides: { ...source.overrides, models } } : source);
    return deriveKernel(couple(scheme, scene.coupling(new Grid(kernel))));
  } catch (error) {
    throw error instanceof InputError ? new UnfitError(error.message) : error;
  }
}

export async function startFlow({ source, scene: name, backend, ...dials }: Setting & Dials): Promise<Frame> {
  running?.simulation.dispose();
  running = undefined;
  recent = { steps: 0, milliseconds: 0 };
  const scene = SCENES[name];
  const kernel = kernelFor(source, scene);
  const grid = new Grid(kernel);
  const fluid = tunedFor(source, grid, dials);
  const own = flowOf(scene, grid, fluid.scheme);
  const flow = { ...own, omega: fluid.omega, parameters: { ...own.parameters, ...dials.parameters } };
  const held = { key: JSON.stringify(dials.parameters), since: Number.NEGATIVE_INFINITY };
  let simulation = await open(kernel, flow, backend, scene.precision);
  if (simulation.device && scene.subject && showsDevice === undefined) {
    showsDevice = await canShow(simulation.device);
    if (!showsDevice) {
      simulation.dispose();
      simulation = await open(kernel, flow, backend, scene.precision);
    }
  }
  const paint = scene.subject && painterFor({ simulation, grid, subject: scene.subject });
  running = { simulation, source, grid, fluid, held, paint, hasLoads: Boolean(flow.solids ?? flow.scalars?.T) };
  return frameOf(running, dials.look);
}

function turnDials(flow: Running, dials: Dials): void {
  const key = JSON.stringify(dials.parameters);
  if (key !== flow.held.key) {
    flow.simulation.setParameters(dials.parameters);
    flow.held = { key, since: performance.now() };
  }
  if (performance.now() < flow.held.since + REST_MILLISECONDS) return;
  flow.fluid = tunedFor(flow.source, flow.grid, dials);
  flow.simulation.setOmega(flow.fluid.omega);
}

/** A slow device takes fewer steps than it is asked for, so that a frame takes about `milliseconds`. */
export async function advanceFlow({
  steps: wanted,
  milliseconds,
  ...dials
}: Dials & { steps: number; milliseconds: number }): Promise<Frame> {
  if (!running) throw new InputError('no flow has been started');
  turnDials(running, dials);
  if (wanted === 0) return frameOf(running, dials.look);
  const affordable = Math.max(FIRST_STEPS, milliseconds * stepsPerMillisecond());
  const steps = Math.ceil(Math.min(wanted, affordable));
  const start = performance.now();
  await running.simulation.advance(steps);
  recent = {
    steps: MEMORY * recent.steps + steps,
    milliseconds: MEMORY * recent.milliseconds + performance.now() - start,
  };
  return frameOf(running, dials.look);
}
