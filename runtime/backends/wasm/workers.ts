/** Node's worker threads as the helpers of the `wasm` back end. Idle ones do not keep the process alive. */
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import type { Schedule } from '../cpu/schedule.ts';
import type { Workspace } from '../cpu/workspace.ts';
import type { Helpers } from './backend.ts';
import { createRelay, runRelay } from './relay.ts';
import type { Assignment, Order } from './worker.ts';

const forgotten = new FinalizationRegistry(dismiss);

function dismiss(workers: readonly Worker[]): void {
  for (const worker of workers) void worker.terminate();
}

function spawn(workerData: Assignment): Worker {
  // The parent's flags, such as --input-type, may not suit a worker.
  const options = { workerData, execArgv: [] };
  if (!import.meta.url.endsWith('.ts')) return new Worker(new URL('./worker.js', import.meta.url), options);
  // Run from source, a worker has to load TypeScript by itself.
  const loader = join(createRequire(import.meta.url).resolve('tsx/esm/api'), '../index.mjs');
  const [tsx, entry] = [pathToFileURL(loader), new URL('./worker.ts', import.meta.url)].map((url) =>
    JSON.stringify(url),
  );
  const script = `import(${tsx}).then(({ register }) => register()).then(() => import(${entry}));`;
  return new Worker(script, { ...options, eval: true });
}

/** So that its tasks are not copied to every worker with every pass. */
function inSharedMemory(schedule: Schedule): Schedule {
  const tasks = new Int32Array(new SharedArrayBuffer(schedule.tasks.byteLength));
  tasks.set(schedule.tasks);
  return { ...schedule, tasks };
}

export function hireWorkers(memory: WebAssembly.Memory, workspace: Workspace): Helpers {
  const shared = new WeakMap<Schedule, Schedule>();
  const workers = Array.from({ length: workspace.threads - 1 }, (_, i) => spawn({ memory, workspace, thread: i + 1 }));
  for (const worker of workers) worker.unref();
  const helpers: Helpers = {
    async load(module) {
      await Promise.all(
        workers.map(async (worker) => {
          worker.ref();
          worker.postMessage(module);
          await once(worker, 'message');
          worker.unref();
        }),
      );
    },
    run(pass, driver) {
      const schedule = shared.get(pass.schedule) ?? inSharedMemory(pass.schedule);
      shared.set(pass.schedule, schedule);
      const order: Order = { pass: { ...pass, schedule }, relay: createRelay(workspace.threads) };
      for (const worker of workers) worker.postMessage(order);
      runRelay(order.relay, order.pass, driver, 0);
    },
    dispose: () => dismiss(workers),
  };
  forgotten.register(helpers, workers);
  return helpers;
}
