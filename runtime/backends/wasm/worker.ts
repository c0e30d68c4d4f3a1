/** The entry of a helper of the `wasm` back end in Node. */
import { parentPort } from 'node:worker_threads';
import { follower } from './team.ts';

parentPort?.on(
  'message',
  follower(() => parentPort?.postMessage('loaded')),
);
