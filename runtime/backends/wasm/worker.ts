/** The entry of a worker thread on the `wasm` back end. */
import { parentPort, workerData } from 'node:worker_threads';
import type { Driver, Pass } from '../cpu/driver.ts';
import type { Workspace } from '../cpu/workspace.ts';
import { runRelay } from './relay.ts';
import { createDriver } from './thread.ts';

export interface Assignment {
  readonly memory: WebAssembly.Memory;
  readonly workspace: Workspace;
  readonly thread: number;
}

export interface Order {
  readonly pass: Pass;
  readonly relay: Int32Array;
}

const { memory, workspace, thread }: Assignment = workerData;
let driver: Driver;

parentPort?.on('message', async (order: Order | WebAssembly.Module) => {
  if ('pass' in order) {
    runRelay(order.relay, order.pass, driver, thread);
  } else {
    driver = await createDriver(order, memory, workspace, thread);
    parentPort?.postMessage('loaded');
  }
});
