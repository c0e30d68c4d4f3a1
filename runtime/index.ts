/** The runtime in Node. */
import { setFlagsFromString } from 'node:v8';
import type { Kernel } from '../common/kernel.ts';
import type { Platform } from './backend.ts';
import { tsBackend } from './cpu/ts.ts';
import { createOn } from './create.ts';
import type { Flow } from './flow.ts';
import { thisMachine } from './machine.ts';
import { cBackend } from './native/backend.ts';
import { preferHugePages } from './native/pages.ts';
import type { Simulation, SimulationOptions } from './simulation.ts';
import { wasmBackend } from './wasm/backend.ts';
import { hireWorkers } from './wasm/workers.ts';
import { webgpuBackend } from './webgpu/backend.ts';
import { findDawnAdapter } from './webgpu/dawn.ts';

export * from './exports.ts';
export { withMpi } from './mpi/world.ts';

const NODE: Platform = {
  backends: {
    ts: tsBackend,
    wasm(job) {
      // Fused multiply-add is behind a flag before V8 11.4, which came with Node 21.
      if (process.versions.node.startsWith('20.')) setFlagsFromString('--experimental-wasm-relaxed-simd');
      return wasmBackend({ hireHelpers: hireWorkers, preferHugePages })(job);
    },
    c: cBackend,
    webgpu: webgpuBackend(findDawnAdapter),
  },
  machine: thisMachine,
};

export function createSimulation(kernel: Kernel, flow: Flow, options: SimulationOptions = {}): Promise<Simulation> {
  return createOn(NODE, kernel, flow, options);
}
