/** The `ts` back end: the kernel as plain JavaScript, on one thread. It runs anywhere. */
import { type Backend, formatBytes, REALS, UnavailableError } from '../backend.ts';
import { Driver, memoryOf } from './driver.ts';
import { openCpu } from './stepper.ts';

export const tsBackend: Backend = (job) =>
  openCpu(job, {
    threaded: false,
    cellsPerThread: 1,
    checkBytes(bytes) {
      const limit = 2 ** 32 * REALS[job.precision].BYTES_PER_ELEMENT;
      if (bytes < limit) return;
      throw new UnavailableError(
        `the grid needs ${formatBytes(bytes)}, and an array holds ${formatBytes(limit)}; use c`,
      );
    },
    allocate: (bytes) => ({ buffer: new ArrayBuffer(bytes), offset: 0 }),
    async hire(workspace) {
      const memory = memoryOf(workspace);
      const rates = new Float64Array(workspace.rates.length);
      let driver: Driver;
      return {
        async load(variant) {
          const row = job.kernel.ts(variant);
          driver = new Driver(workspace, 0, (at, count, forceStep) => row(memory, at, count, rates, forceStep));
        },
        run(pass) {
          rates.set(workspace.rates);
          driver.run(pass);
        },
        dispose() {},
      };
    },
  });
