/**
 * The runtime in a browser, with threads for `wasm` where the page is isolated, and one thread elsewhere. It is an
 * entry of its own because it needs a bundler that follows `new Worker(new URL(…))`, or none.
 */
import type { Kernel } from '../common/kernel.ts';
import { WEB_HOST } from './backends/wasm/web-workers.ts';
import { browserPlatform } from './browser-platform.ts';
import { createOn } from './simulation/create.ts';
import type { Flow } from './simulation/flow.ts';
import type { Simulation, SimulationOptions } from './simulation/simulation.ts';

export * from './simulation/exports.ts';

const BROWSER = browserPlatform(globalThis.crossOriginIsolated && typeof Worker === 'function' ? WEB_HOST : undefined);

export function createSimulation(kernel: Kernel, flow: Flow, options: SimulationOptions = {}): Promise<Simulation> {
  return createOn(BROWSER, kernel, flow, options);
}
