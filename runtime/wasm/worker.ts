/** The entry of a worker thread on the `wasm` back end. */
import { parentPort, workerData } from 'node:worker_threads';
import type { Driver, Pass } from '../cpu/driver.ts';
import type { Workspace } from '../cpu/workspace.ts';
import { breakBarrier, meet } from './barrier.ts';
import { createDriver } from './thread.ts';

export interface Assignment {
  readonly memory: WebAssembly.Memory;
  readonly workspace: Workspace;
  readonly barrier: Int32Array;
  readonly thread: number;
}

const { memory, workspace, barrier, thread }: Assignment = workerData;
let driver: Driver;

process.on('exit', () => breakBarrier(barrier));

parentPort?.on('message', async (order: WebAssembly.Module | Pass) => {
  if ('schedule' in order) {
    driver.run(order, () => meet(barrier, workspace.threads));
  } else {
    driver = await createDriver(order, memory, workspace, thread);
    parentPort?.postMessage('loaded');
  }
});
