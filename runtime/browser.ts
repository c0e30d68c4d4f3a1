/** The runtime in a browser: `ts`, `wasm` on one thread, and `webgpu`. */
import type { Kernel } from '../common/kernel.ts';
import { browserPlatform } from './browser-platform.ts';
import { createOn } from './simulation/create.ts';
import type { Flow } from './simulation/flow.ts';
import type { Simulation, SimulationOptions } from './simulation/simulation.ts';

export * from './simulation/exports.ts';

const BROWSER = browserPlatform();

export function createSimulation(kernel: Kernel, flow: Flow, options: SimulationOptions = {}): Promise<Simulation> {
  return createOn(BROWSER, kernel, flow, options);
}
