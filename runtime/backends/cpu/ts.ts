/** The `ts` back end: the kernel as plain JavaScript, on one thread. It runs anywhere. */
import { tableLength } from '../../../common/parts.ts';
import { type Backend, formatBytes, REALS, UnavailableError } from '../backend.ts';
import { type Collide, Driver, memoryOf } from './driver.ts';
import { openCpu } from './open.ts';

export const tsBackend: Backend = (job) =>
  // It never waits for memory, so blocking would only make it slower to answer.
  openCpu(
    { ...job, depth: job.depth ?? 1 },
    {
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
        const [forces, derivatives] = [0, workspace.drives].map((count) => 2 * workspace.stencil.q + count);
        const shifted = new Uint32Array(tableLength(job.kernel));
        let driver: Driver;
        return {
          async load(variant) {
            const [row, parts] = [job.kernel.ts(variant), job.kernel.parts?.(variant)];
            const collide: Collide = (at, _, shift, count, forceStep) => {
              for (let i = 0; i < at.length; i++)
                shifted[i] = at[i] + (i < forces || i >= derivatives ? shift : forceStep * shift);
              return row(memory, shifted, count, rates, forceStep);
            };
            driver = new Driver(workspace, 0, collide, (part, at, count, own, forceStep) =>
              parts?.[part]?.(memory, at, count, own as Float64Array, forceStep),
            );
          },
          run(pass) {
            rates.set(workspace.rates);
            driver.run(pass);
          },
          dispose() {},
        };
      },
    },
  );
