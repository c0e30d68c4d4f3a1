/** The runtime in a browser: `ts`, `wasm` on one thread, and `webgpu`. */
import type { Kernel } from '../common/kernel.ts';
import { type Platform, UnavailableError } from './backends/backend.ts';
import { tsBackend } from './backends/cpu/ts.ts';
import { wasmBackend } from './backends/wasm/backend.ts';
import { isSoftware, webgpuBackend } from './backends/webgpu/backend.ts';
import { createOn } from './simulation/create.ts';
import type { Flow } from './simulation/flow.ts';
import type { Simulation, SimulationOptions } from './simulation/simulation.ts';

export * from './simulation/exports.ts';

async function findAdapter(anyAdapter: boolean): Promise<GPUAdapter> {
  const adapter = await navigator.gpu?.requestAdapter({ powerPreference: 'high-performance' });
  if (adapter && (anyAdapter || !isSoftware(adapter))) return adapter;
  throw new UnavailableError('this browser offers no WebGPU adapter');
}

const BROWSER: Platform = {
  backends: { ts: tsBackend, wasm: wasmBackend(), webgpu: webgpuBackend(findAdapter) },
  // A page cannot ask how much memory there is.
  machine: () => ({ cores: 1, bytes: 2 ** 33 }),
};

export function createSimulation(kernel: Kernel, flow: Flow, options: SimulationOptions = {}): Promise<Simulation> {
  return createOn(BROWSER, kernel, flow, options);
}
