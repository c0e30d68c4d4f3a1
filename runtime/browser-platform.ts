/** The back ends that a browser has. */
import { type Platform, UnavailableError } from './backends/backend.ts';
import { tsBackend } from './backends/cpu/ts.ts';
import { type Host, wasmBackend } from './backends/wasm/backend.ts';
import { isSoftware, webgpuBackend } from './backends/webgpu/backend.ts';

async function findAdapter(anyAdapter: boolean): Promise<GPUAdapter> {
  const adapter = await navigator.gpu?.requestAdapter({ powerPreference: 'high-performance' });
  if (adapter && (anyAdapter || !isSoftware(adapter))) return adapter;
  throw new UnavailableError('this browser offers no WebGPU adapter');
}

/** Without a host, `wasm` has one thread. */
export function browserPlatform(host?: Host): Platform {
  return {
    backends: { ts: tsBackend, wasm: wasmBackend(host), webgpu: webgpuBackend(findAdapter) },
    // A page cannot ask how much memory there is.
    machine: () => ({ cores: host ? navigator.hardwareConcurrency : 1, bytes: 2 ** 33 }),
  };
}
