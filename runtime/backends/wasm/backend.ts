/** The `wasm` back end: SIMD row functions over one shared memory. It needs no compiler. */
import { type Backend, formatBytes, UnavailableError } from '../backend.ts';
import type { Driver, Pass } from '../cpu/driver.ts';
import { openCpu } from '../cpu/open.ts';
import type { Workspace } from '../cpu/workspace.ts';
import { createDriver } from './thread.ts';

/** Threads 1 and up. The main thread is thread 0. */
export interface Helpers {
  load(module: WebAssembly.Module): Promise<void>;
  /** Takes a pass together with the main thread, whose driver this is. */
  run(pass: Pass, driver: Driver): void;
  dispose(): void;
}

/** What Node has and a page lacks. */
export interface Host {
  hireHelpers(memory: WebAssembly.Memory, workspace: Workspace): Helpers;
  preferHugePages(buffer: ArrayBufferLike): Promise<void>;
}

const PAGE_BYTES = 2 ** 16;
const LIMIT_BYTES = 2 ** 32;

const NOBODY: Helpers = { load: async () => {}, run: (pass, driver) => driver.run(pass), dispose: () => {} };

/** Without a host it has one thread. */
export function wasmBackend(host?: Host): Backend {
  return (job) => {
    if (typeof WebAssembly === 'undefined') throw new UnavailableError('WebAssembly is switched off here');
    let memory: WebAssembly.Memory;

    async function compile(variant: typeof job.variant): Promise<WebAssembly.Module> {
      const fused = await job.kernel.wasm(variant, job.precision, true);
      return WebAssembly.compile(
        WebAssembly.validate(fused) ? fused : await job.kernel.wasm(variant, job.precision, false),
      );
    }

    return openCpu(job, {
      threaded: host !== undefined,
      cellsPerThread: 2 ** 13,
      checkBytes(bytes) {
        if (bytes <= LIMIT_BYTES) return;
        throw new UnavailableError(
          `the grid needs ${formatBytes(bytes)} of memory, and WebAssembly addresses ${formatBytes(LIMIT_BYTES)}; use c or a smaller grid`,
        );
      },
      allocate(bytes) {
        const pages = Math.ceil(bytes / PAGE_BYTES);
        try {
          memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
        } catch (error) {
          throw new UnavailableError(`the system would not give WebAssembly ${formatBytes(bytes)}`, { cause: error });
        }
        return { buffer: memory.buffer, offset: 0 };
      },
      async hire(workspace) {
        await host?.preferHugePages(memory.buffer);
        const helpers = host && workspace.threads > 1 ? host.hireHelpers(memory, workspace) : NOBODY;
        let driver: Driver;
        return {
          async load(variant) {
            const module = await compile(variant);
            [driver] = await Promise.all([createDriver(module, memory, workspace, 0), helpers.load(module)]);
          },
          run: (pass) => helpers.run(pass, driver),
          dispose: () => helpers.dispose(),
        };
      },
    });
  };
}
